"""Finding Chromium, and keeping it off the network."""

import os
import shutil

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def find_chromium():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser"]
    return next(filter(None, map(shutil.which, names)), None)
