"""The address of the book's repository, for the launch buttons. None is ever guessed."""

import os
import re
import subprocess
from pathlib import Path
from urllib.parse import quote, urlsplit

_BINDER = "https://mybinder.org"
_GITHUB = "https://github.com/"
# Where postBuild writes the notebooks, with and without their solutions.
_FOLDERS = {True: "notebooks", False: "class"}


def web_address(url: str) -> str:
    """A repository's page on the web, from its web or clone address, without any credentials.

    A closing ``@TAG`` is kept: Binder then launches that, and not the latest commit.
    """
    pinned = re.fullmatch(r"(.*[^:/]/[^@]+)(@[\w.-]+)", url.strip(), re.ASCII)
    url, pin = pinned.groups() if pinned else (url, "")
    address = _parse(url)
    if address is None:  # the value is not repeated, because it may hold a token
        raise ValueError("the repository must be an address such as https://HOST/OWNER/NAME")
    return address + pin


def find_repository(root: Path, given: str = "") -> str | None:
    """The address given, or else that of GitHub Actions' run, or else of a GitHub remote."""
    if given:
        return web_address(given)
    if name := os.environ.get("GITHUB_REPOSITORY"):
        return _parse(f"{os.environ.get('GITHUB_SERVER_URL') or _GITHUB.rstrip('/')}/{name}")
    addresses = filter(None, map(_parse, _remotes(root)))
    return next((address for address in addresses if address.startswith(_GITHUB)), None)


def binder_link(repository: str, notebook: str, solutions: bool = True) -> str:
    repository, _, tag = repository.partition("@")
    if repository.startswith(_GITHUB):
        source = f"gh/{repository.removeprefix(_GITHUB)}"
    else:
        source = f"git/{quote(repository, safe='')}"
    path = f"lab/tree/{_FOLDERS[solutions]}/{quote(notebook)}"
    return f"{_BINDER}/v2/{source}/{tag or 'HEAD'}?urlpath={path}"


def _parse(url: str) -> str | None:
    url = re.sub(r"^([^/@:]+@[^/@:]+):/?", r"ssh://\1/", url.strip())  # git@host:owner/name
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        return None
    host = host.removeprefix("www.") if host == "www.github.com" else host
    path = parts.path.strip("/").removesuffix(".git")
    if not (
        parts.scheme in ("https", "http", "ssh", "git")
        and re.fullmatch(r"[\w.-]+", host)
        and re.fullmatch(r"[\w.~-]+(/[\w.~-]+)+", path)
        and (host != "github.com" or path.count("/") == 1)
    ):
        return None
    if port and parts.scheme == "https" and host != "github.com":
        host += f":{port}"
    return f"https://{host}/{path}"


def _remotes(root: Path) -> list[str]:
    """The remotes' addresses, origin first."""
    if not (root / ".git").exists():  # a repository further up, as around a .venv, is another's
        return []
    command = ["git", "config", "--local", "--get-regexp", r"^remote\..*\.url$"]
    try:
        found = subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8").stdout
    except OSError:
        return []
    lines = sorted(found.splitlines(), key=lambda line: not line.startswith("remote.origin.url "))
    return [line.partition(" ")[2] for line in lines]
