"""Installing the package as a class would, in a new environment."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def git_address(tmp_path_factory, need):
    """The working files as a new repository, since pip's partial clone of a shallow one loops."""
    folder = tmp_path_factory.mktemp("repository")
    run(need("git"), "init", "--bare", folder)
    git = [need("git"), "--git-dir", folder, "--work-tree", ROOT]
    run(*git, "add", "--all", cwd=ROOT)
    run(*git, "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Test", cwd=ROOT)
    return f"git+file://localhost{folder}"


@pytest.mark.notebooks
@pytest.mark.first
@pytest.mark.skipif(sys.platform == "win32", reason="uses the layout of a POSIX environment")
def test_a_class_folder_and_then_a_git_address_install_away_from_the_checkout(
    tmp_path, need, git_address
):
    """Needs a package index, from which it installs the locked versions."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {"LIMSIM_STRICT": "1", "PIP_NO_COMPILE": "0"}  # to pip, 0 means "do not compile"

    def installed(program, *arguments):
        return run(tmp_path / ".venv/bin" / program, *arguments, cwd=tmp_path, env=environment)

    run(sys.executable, "-m", "limsim", "notebooks", tmp_path, "--course", "semester", cwd=ROOT)
    readme = (tmp_path / "README.md").read_text("utf-8")
    *setup, start = re.search(r"```sh\n(.*?)\n```", readme, re.DOTALL)[1].splitlines()
    script = " && ".join([*setup, f"{start} --version"]).replace("python3", sys.executable)
    run(need("bash"), "-c", script, cwd=tmp_path, env=environment)
    installed("jupyter", "execute", "--inplace", "overlap/mays-limit.ipynb")
    assert "Abrams (1975), Figure 6" in (tmp_path / "overlap/mays-limit.ipynb").read_text("utf-8")
    (tmp_path / "diets.csv").write_text("species,x,y\na,1,0\nb,0,1\n")
    assert "a,1.0,0.0" in installed("limsim", "overlap", "diets.csv", "--species", "rows")

    installed("pip", "uninstall", "--yes", "limsim")
    installed("pip", "install", "-c", "constraints.txt", f"limsim[book] @ {git_address}")
    where = installed("python", "-c", "import limsim; print(limsim.__file__)")
    assert Path(where.strip()).is_relative_to(tmp_path)
    installed("limsim", "notebooks", "again")
    assert (tmp_path / "again/constraints.txt").read_text() == (
        ROOT / "constraints.txt"
    ).read_text()
    installed("limsim", "build", "--only", "book/overlap/mays-limit.md")
    page = (tmp_path / "_build/preview/book/overlap/mays-limit.html").read_text("utf-8")
    assert "Abrams (1975), Figure 6" in page
