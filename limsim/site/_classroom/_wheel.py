"""The running limsim as a wheel, for a class folder and for the website.

It leaves out the book, which holds the solutions.
"""

import base64
import hashlib
import io
import tomllib
import zipfile
from importlib import metadata
from pathlib import Path

from limsim import __version__
from limsim.site._source._files import PACKAGE, package_files

WHEEL = f"limsim-{__version__}-py3-none-any.whl"
_KEPT = ("Requires-Python", "Requires-Dist", "Provides-Extra")


def wheel(root: Path) -> bytes:
    """The same package always gives the same bytes. ``root`` is the book's folder."""
    licence = root / "LICENSE"
    files = {
        f"limsim/{name}": path.read_bytes() for name, path in package_files() if path.is_file()
    }
    lines = ["Metadata-Version: 2.1", "Name: limsim", f"Version: {__version__}"]
    lines += _requirements()
    info = f"limsim-{__version__}.dist-info"
    files |= {
        f"{info}/LICENSE": licence.read_bytes() if licence.exists() else b"",
        f"{info}/METADATA": "\n".join([*lines, ""]).encode(),
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/entry_points.txt": b"[console_scripts]\nlimsim = limsim.cli:main\n",
    }
    record = [f"{name},sha256={_digest(data)},{len(data)}" for name, data in files.items()]
    files[f"{info}/RECORD"] = "\n".join([*record, f"{info}/RECORD,,", ""]).encode()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _requirements() -> list[str]:
    """In a checkout, what pip recorded may be older than the code, so read the source."""
    source = PACKAGE.with_name("pyproject.toml")
    project = tomllib.loads(source.read_text("utf-8")).get("project", {}) if source.exists() else {}
    if project.get("name") != "limsim":
        about = metadata.metadata("limsim")
        return [f"{key}: {value}" for key in _KEPT for value in about.get_all(key) or []]
    lines = [f"Requires-Python: {project['requires-python']}"]
    lines += [f"Requires-Dist: {each}" for each in project["dependencies"]]
    for extra, needs in project["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        for need, _, marker in (each.partition("; ") for each in needs):
            condition = f"({marker}) and " if marker else ""
            lines.append(f"Requires-Dist: {need}; {condition}extra == '{extra}'")
    return lines


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
