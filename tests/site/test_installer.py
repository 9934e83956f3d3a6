"""The cell with which a notebook installs limsim, and a run at Colab's versions."""

import json
import os
import subprocess
import sys
import zipfile
from email import message_from_bytes
from io import BytesIO
from pathlib import Path

import nbformat
import pytest
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from limsim.cli import main
from limsim.site._classroom._installer import install_cell, publish_package
from limsim.site._classroom._portable import portable
from limsim.site._classroom._wheel import WHEEL, wheel
from limsim.site._source._contents import Contents

ROOT = Path(__file__).parents[2]
COLAB = Path(__file__).with_name("colab-versions.txt")
OUTSIDE = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
posix = pytest.mark.skipif(sys.platform == "win32", reason="uses a POSIX environment's layout")


def test_every_requirement_admits_colabs_version():
    pins = [line.split("==") for line in COLAB.read_text("utf-8").splitlines() if "==" in line]
    versions = {canonicalize_name(name): version for name, version in pins}
    with zipfile.ZipFile(BytesIO(wheel(ROOT))) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith("/METADATA"))
        needs = map(Requirement, message_from_bytes(archive.read(name)).get_all("Requires-Dist"))
    admits = {
        need.name: versions[need.name] in need.specifier
        for need in needs
        if need.name in versions and not need.marker
    }
    assert {"ipykernel", "ipython", "ipywidgets", "numpy"} <= admits.keys()
    assert [name for name, does in admits.items() if not does] == []


def test_where_limsim_is_installed_the_cell_does_nothing(monkeypatch, capsys):
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: pytest.fail("pip was started"))
    exec(install_cell("http://127.0.0.1/"), {})
    assert capsys.readouterr().out == ""


@pytest.fixture(scope="module")
def run_without_limsim(tmp_path_factory):
    """Runs the cell in a new Python, whose pip installs no dependencies and has no index."""
    home = tmp_path_factory.mktemp("bare")
    subprocess.run([sys.executable, "-m", "venv", home], check=True, env=OUTSIDE)

    def run(address, folder):
        target = folder / "packages"
        settings = {"PIP_NO_DEPS": "1", "PIP_NO_INDEX": "1", "PIP_TARGET": str(target)}
        command = [home / "bin/python", "-c", install_cell(address)]
        done = subprocess.run(
            command, cwd=folder, env=OUTSIDE | settings, capture_output=True, encoding="utf-8"
        )
        return (target / "limsim/curves.py").exists(), done.stderr

    return run


@posix
@pytest.mark.notebooks
def test_the_cell_finds_a_class_folders_wheel_or_says_what_to_do(
    run_without_limsim, tmp_path, serve
):
    chapter = tmp_path / "course"
    (chapter / "limsim").mkdir(parents=True)  # such as an uninstall leaves
    for address in ("", serve(chapter)):  # unknown, and no longer the book's
        is_installed, message = run_without_limsim(address, chapter)
        assert not is_installed and "choose 'Download limsim'" in message.splitlines()[-1]
    (tmp_path / WHEEL).write_bytes(wheel(ROOT))
    assert run_without_limsim("", chapter) == (True, "")


def test_a_download_learns_the_address_that_served_it(book, browser, serve):
    book.page("first", "x = 1")
    book.build()
    address = f"{serve(book.folder)}/_build/html/"
    with browser.new_page() as page:
        page.goto(f"{address}book/first.html")
        page.get_by_label("Downloads and links").click()
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the notebook").click()
        assert download.value.suggested_filename == "first.ipynb"
        title, note, installer, _ = nbformat.read(download.value.path(), 4).cells[:4]
        package = page.locator(".btn-download-package-button").evaluate("link => link.href")
        assert page.request.get(package).body() == wheel(book.folder)
    assert title.source == "# The first page" and "`limsim`" in note.source
    assert installer.source.endswith(install_cell(address))


def test_a_class_folder_takes_an_address_and_refuses_a_bad_one(book, monkeypatch, capsys):
    book.page("first", "x = 1")
    monkeypatch.chdir(book.folder)
    for bad in ("", "example.org", "https://me:hush@example.org", 'https://example.org/")+x("'):
        assert main(["notebooks", "class", "--address", bad]) == 1
        message = capsys.readouterr().err
        assert "https://HOST/FOLDER" in message and "hush" not in message
    assert not Path("class").exists()
    assert main(["notebooks", "class", "--address", "https://example.org/book/index.html"]) == 0
    installer = nbformat.read("class/first.ipynb", 4).cells[2]
    assert installer.source.endswith('(book="https://example.org/book/")')


MOVE_A_SLIDER = """
import ipywidgets
slider = next(each for each in ipywidgets.Widget.widgets.values() if hasattr(each, "readout"))
slider.index = 0 if slider.index else 1
"""


@posix
@pytest.mark.notebooks
@pytest.mark.first
def test_at_colabs_versions_a_notebook_installs_limsim_replaces_nothing_and_runs(tmp_path, serve):
    """Needs a package index."""
    python = tmp_path / "colab/bin/python"
    environment = OUTSIDE | {"LIMSIM_STRICT": "1", "PIP_COMPILE": "false"}

    def pip(*words):
        return subprocess.check_output([python, "-m", "pip", *words], env=environment, text=True)

    subprocess.run([sys.executable, "-m", "venv", tmp_path / "colab"], check=True, env=OUTSIDE)
    pip("install", "-r", COLAB)
    before = set(pip("freeze").splitlines())
    publish_package(ROOT, tmp_path / "site")
    contents, address = Contents(ROOT), serve(tmp_path / "site")
    command = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (tmp_path / "colab/kernel.json").write_text(json.dumps({"argv": command, "language": "python"}))

    def run(name, last_cell=""):
        """All the outputs' data, before the last cell and after it."""
        text = portable(contents, contents.pages[name], True, address).decode()
        notebook, seen = nbformat.reads(text, 4), []
        notebook.cells.append(nbformat.v4.new_code_cell(last_cell))

        def look(**_):
            outputs = (each for cell in notebook.cells for each in cell.get("outputs", []))
            seen.append([dict(each.data) for each in outputs if "data" in each])

        specs = KernelSpecManager(kernel_dirs=[str(tmp_path)])
        kernel = AsyncKernelManager(kernel_name="colab", kernel_spec_manager=specs)
        client = NotebookClient(notebook, kernel, startup_timeout=600, on_cell_execute=look)
        client.execute(cwd=tmp_path, env=environment, cleanup_kc=True)
        look()
        return seen[-2:]

    still, moved = run("book/overlap/mays-limit", MOVE_A_SLIDER)
    assert sum(one != other for one, other in zip(still, moved, strict=True)) == 1
    assert before < set(pip("freeze").splitlines())
    assert any("limsim-live" in each.get("text/html", "") for each in run("book/primer")[-1])
