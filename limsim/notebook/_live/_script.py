"""The live models' modules as one script, since a page opened from a file cannot import any."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

MODULES = Path(__file__).with_name("js")
STYLESHEET = Path(__file__).with_name("live.css")

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";$', re.MULTILINE)
_UNREAD = re.compile(r"/\*\*(?s:.*?)\*/|^ *//.*|^export ", re.MULTILINE)


def script() -> str:
    sources = {path.name: path.read_text("utf-8") for path in sorted(MODULES.glob("*.js"))}
    order = TopologicalSorter({name: _IMPORT.findall(text) for name, text in sources.items()})
    joined = "\n".join(_IMPORT.sub("", sources[name]) for name in order.static_order())
    lines = filter(None, map(str.strip, _UNREAD.sub("", joined).splitlines()))
    # In a strict block, a name that two modules declare is an error and not a replacement.
    return "\n".join(['"use strict";', "{", *lines, "}", ""])
