"""How a notebook gets limsim where it is missing: its first cell, and the site's copy for it."""

import json
import re
from pathlib import Path

from limsim.site._classroom._wheel import WHEEL, wheel

FOLDER = "install"  # on the site. Notebooks that were handed out look for it, so it must stay.

NOTE = """\
*This notebook needs the book's Python package, `limsim`. If you do not have it yet, as in Google \
Colab, the next cell installs it from the book's website or from your class folder. So just run \
all the cells. Do not type `pip install limsim`, because that would not give you the book's \
package. If a link to a chapter or to the glossary does not open here, use the website.*"""

# It asks the site for the newest wheel, since a notebook may outlive the one that it came with.
# --no-index keeps pip from PyPI, where the name is not ours. download-notebook.js fills in `book`.
_CELL = '''\
def install_limsim(book):
    """Install limsim if it is missing. `book` is the address of the book's website."""
    import glob, importlib.util, subprocess, sys, tempfile

    found = importlib.util.find_spec("limsim")
    if found and found.origin:  # a mere folder of that name has no origin
        return
    advice = (
        "On the book's website, open the menu at the top of a chapter and choose "
        "'Download limsim'. Put that file beside this notebook (in Colab, upload it "
        "under Files), and run this cell again."
    )
    places = glob.glob("limsim-*.whl") + glob.glob("../limsim-*.whl")
    if not places and not book:
        raise RuntimeError("limsim is missing. " + advice)

    def pip(*words, advice="Read pip's message above."):
        command = [sys.executable, "-m", "pip", *words]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            print(done.stderr[-2000:])
            raise RuntimeError("limsim could not be installed. " + advice)

    print("Installing limsim. This may take a few minutes.")
    links = ["--find-links=" + each for each in places or [book.rstrip("/") + "/FOLDER/"]]
    with tempfile.TemporaryDirectory() as folder:
        pip("download", "--no-index", "--no-deps", *links, "-d", folder, "limsim", advice=advice)
        pip("install", *glob.glob(folder + "/*.whl"))
    importlib.invalidate_caches()
    print("Done. If the next cell cannot find limsim, restart the kernel.")


install_limsim(book=ADDRESS)'''

_INDEX = f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><title>The package limsim</title>
<p>The first cell of each of the book's notebooks installs <a href="{WHEEL}">{WHEEL}</a>.</p></html>
"""


def install_cell(address: str) -> str:
    return _CELL.replace("FOLDER", FOLDER).replace("ADDRESS", json.dumps(address))


def site_address(url: str) -> str:
    """The address of the site's top folder, ending in a slash."""
    if not re.fullmatch(r"https?://[\w.-]+(:\d+)?(/[\w.~%+/-]*)?", url, re.ASCII):
        # The value is not repeated, because it may hold a password.
        raise ValueError("the website's address must be such as https://HOST/FOLDER")
    return url.removesuffix("/index.html").rstrip("/") + "/"


def publish_package(root: Path, site: Path) -> None:
    """Put the wheel on the site, with a page from which pip can find it."""
    folder = site / FOLDER
    folder.mkdir(parents=True, exist_ok=True)
    for earlier in folder.glob("limsim-*.whl"):
        earlier.unlink()
    (folder / WHEEL).write_bytes(wheel(root))
    (folder / "index.html").write_text(_INDEX, "utf-8")
