"""Stored outputs, named by everything that they depend on.

Only outputs are stored. Prose, tags and captions are read from the page on every build.
"""

import hashlib
import json
import shutil
import sys
import tempfile
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any

from limsim.site._sources import PACKAGE


class Cache:
    """The outputs of notebooks, under the current ``limsim`` and the installed versions."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._versions = _installed_versions()
        self._package = _hash_files(_package_files())
        # numba misses an edit to a function that is called from another file.
        compiled = _hash_files(path for path in _package_files() if b"numba" in path.read_bytes())
        self.numba_folder = folder / f"numba-{_hash(self._versions, compiled)}"

    def load(self, code: list[str]) -> list[Any] | None:
        """The outputs of each code cell, or None if the notebook has to be run."""
        try:
            outputs = json.loads(self._path(code).read_text("utf-8"))
        except (OSError, ValueError):
            return None
        return outputs if isinstance(outputs, list) and len(outputs) == len(code) else None

    def save(self, code: list[str], outputs: list[Any]) -> None:
        """Store a notebook's outputs whole or not at all, so that an interruption does no harm."""
        if _hash_files(_package_files()) != self._package:
            return  # limsim was edited during the run, so which version ran is unknown
        self._folder.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(
            "w", encoding="utf-8", dir=self._folder, prefix="outputs-", delete=False
        ) as file:
            json.dump(outputs, file)
        Path(file.name).replace(self._path(code))

    def keep_only(self, notebooks: Iterable[list[str]]) -> None:
        """Drop what earlier versions of the book and the package left behind."""
        wanted = set(map(self._path, notebooks))
        for path in set(self._folder.glob("outputs-*")) - wanted:
            path.unlink()
        for path in set(self._folder.glob("numba-*")) - {self.numba_folder}:
            shutil.rmtree(path)

    def _path(self, code: list[str]) -> Path:
        return self._folder / f"outputs-{_hash(self._versions, self._package, code)}.json"


def _hash(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def _installed_versions() -> str:
    versions = {f"{each.name}=={each.version}" for each in metadata.distributions()}
    return _hash(sys.version, sys.platform, sorted(versions))


def _package_files() -> list[Path]:
    return [
        path
        for path in sorted(PACKAGE.rglob("*"))
        if path.is_file() and not {"__pycache__", "_book"} & set(path.relative_to(PACKAGE).parts)
    ]


def _hash_files(paths: Iterable[Path]) -> str:
    return _hash(
        [
            (path.relative_to(PACKAGE).as_posix(), hashlib.sha256(path.read_bytes()).hexdigest())
            for path in paths
        ]
    )
