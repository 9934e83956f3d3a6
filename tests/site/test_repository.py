"""Where the launch buttons lead."""

import subprocess

import pytest

from limsim.cli import main
from limsim.site._web._repository import binder_link, find_repository, web_address

ADDRESS = "https://github.com/owner/name"


@pytest.fixture(autouse=True)
def outside_github_actions(monkeypatch):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    monkeypatch.delenv("GITHUB_SERVER_URL", raising=False)


@pytest.fixture
def add_remote(need):
    def add(folder, name, url):
        for arguments in (["init", "-q"], ["remote", "add", name, url]):
            subprocess.run([need("git"), *arguments], cwd=folder, check=True)

    return add


@pytest.mark.parametrize(
    "url",
    [
        ADDRESS,
        f"{ADDRESS}.git/",
        f"{ADDRESS}?token=hush#hush",
        "https://user:hush@GitHub.com/owner/name.git",
        "https://user:hu@sh@www.github.com/owner/name",
        "git@github.com:owner/name.git",
        "ssh://git@github.com:22/owner/name.git",
    ],
)
def test_every_form_of_address_gives_the_same_page(url):
    assert web_address(url) == ADDRESS


@pytest.mark.parametrize(
    "url",
    ["", "owner/name", "/a/b/c", "https://u:hush@github.com/owner", f"{ADDRESS}/tree/main"],
)
def test_a_bad_address_is_refused_and_not_repeated(url, capsys):
    assert main(["build", "--repository", url]) == 1
    message = capsys.readouterr().err
    assert "https://HOST/OWNER/NAME" in message
    assert "hush" not in message


def test_the_option_comes_first_then_actions_then_a_github_remote(
    tmp_path, monkeypatch, add_remote
):
    assert find_repository(tmp_path) is None
    add_remote(tmp_path, "mirror", "https://example.org/github.com/name")
    assert find_repository(tmp_path) is None
    add_remote(tmp_path, "fork", "git@github.com:fork/name")
    assert find_repository(tmp_path) == "https://github.com/fork/name"
    add_remote(tmp_path, "origin", ADDRESS)
    assert find_repository(tmp_path) == ADDRESS
    monkeypatch.setenv("GITHUB_REPOSITORY", "actions/name")
    assert find_repository(tmp_path) == "https://github.com/actions/name"
    assert find_repository(tmp_path, "https://example.org/a/b") == "https://example.org/a/b"


def test_the_repository_around_an_installed_book_is_not_the_books(tmp_path, add_remote):
    add_remote(tmp_path, "origin", ADDRESS)
    (tmp_path / ".venv").mkdir()
    assert find_repository(tmp_path / ".venv") is None


def test_binder_takes_other_hosts_by_their_whole_address():
    link = binder_link("https://example.org/a/b", "primer.ipynb")
    assert link.startswith("https://mybinder.org/v2/git/https%3A%2F%2Fexample.org%2Fa%2Fb/HEAD?")


@pytest.mark.parametrize(
    "url", [ADDRESS, "git@github.com:owner/name.git", "https://user:hush@github.com/owner/name"]
)
def test_a_tag_pins_what_binder_launches(url):
    link = binder_link(web_address(f"{url}@term-1.0"), "primer.ipynb")
    assert link.startswith("https://mybinder.org/v2/gh/owner/name/term-1.0?urlpath=")


def test_the_buttons_come_with_a_repository_and_its_credentials_do_not(book, add_remote):
    book.page("first", "x = 1")
    book.build()
    assert "_sources/book/first.ipynb" in book.read("first")
    assert "mybinder" not in book.read("first")
    assert "github.com" not in book.read("first")

    add_remote(book.folder, "origin", "https://user:hush-hush@github.com/owner/name.git")
    status, log = book.run("-c", "from jupyter_book.cli.main import main; main()", "build", ".")
    assert status == 0, log
    link = "https://mybinder.org/v2/gh/owner/name/HEAD?urlpath=lab/tree/notebooks/first.ipynb"
    assert f'href="{link}"' in book.read("first")

    book.build("--repository", "https://user:hush-hush@github.com/other/name")
    assert "/v2/gh/other/name/" in book.read("first")
    files = [path for path in book.html.parent.rglob("*") if path.is_file()]
    assert [path for path in files if b"hush-hush" in path.read_bytes()] == []
