"""Executing, caching and publishing the book. This needs the ``book`` extra.

The package is also the Sphinx extension that ``_config.yml`` names, so ``jupyter-book build`` and
``limsim build`` do the same work. The ``limsim`` command is its public interface.
"""

from typing import Any

__all__: list[str] = []


def setup(app: Any) -> dict[str, Any]:
    from limsim.site import _extension

    return _extension.setup(app)
