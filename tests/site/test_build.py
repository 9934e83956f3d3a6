"""The build, tried on small books: what it re-runs, and what makes it fail."""

import json
import re
import shutil
import signal
import sys
import time
from pathlib import Path

import pytest

import limsim

JUPYTER_BOOK_BUILD = ("-c", "from jupyter_book.cli.main import main; main()", "build", ".")


def ran(log):
    return set(re.findall(r"ran book/(\w+)\.md", log))


def test_only_what_changed_is_run_again(book):
    book.page("one", "print(6 * 7)")
    book.page("two", "print(6 * 9)")
    log = book.build()
    assert ran(log) == {"one", "two"}
    assert (book.html / "index.html").as_uri() in log

    book.page("one", ":tags: [hide-input]\nprint(6 * 7)", prose="New words.")
    book.page("two", "print(1111 * 9)")
    assert ran(book.build()) == {"two"}
    assert "New words." in book.read("one") and "Show the code" in book.read("one")
    assert "9999" in book.read("two")


def test_a_change_to_limsim_or_the_environment_runs_everything_again(book, tmp_path):
    package = shutil.copytree(Path(limsim.__file__).parent, tmp_path / "limsim")
    book.environment["PYTHONPATH"] = str(tmp_path)
    book.page("one", "from limsim import curves\nprint('width', curves.Normal().sd)")
    book.build()
    assert "width 1.0" in book.read("one")

    source = package / "curves.py"
    source.write_text(source.read_text("utf-8").replace("= 1.0\n", "= 12.5\n"), "utf-8")
    assert ran(book.build()) == {"one"}
    assert "width 12.5" in book.read("one")

    with (package / "notebook/data/printed/abrams1975-table01.csv").open("a") as data:
        data.write("\n")
    assert ran(book.build()) == {"one"}

    (tmp_path / "extra-2.0.dist-info").mkdir()
    (tmp_path / "extra-2.0.dist-info/METADATA").write_text("Name: extra\nVersion: 2.0\n")
    assert ran(book.build()) == {"one"}
    assert len(list((book.folder / "_build/cache").glob("outputs-*"))) == 1


FAULTS = {
    "cell": ("1 / 0", "ZeroDivisionError"),
    "excused": (":tags: [raises-exception, skip-execution]\n[][0]", "IndexError"),
    "derivation": (
        "from sympy.abc import x\nfrom limsim.notebook import prove\nprove('Wrong', x, x**2)",
        "Not proved: Wrong",
    ),
    "verdict": (
        "from limsim.notebook import verdict\nverdict('abrams1980-table01', [[0.5] * 10])",
        "Unexplained in abrams1980-table01",
    ),
    "warning": ("import warnings\nwarnings.warn('Take care')", "UserWarning: Take care"),
    "picture": ("import matplotlib.pyplot as plt\nplt.plot([1, 2]);", "so that it has alt text"),
    "crash": ("import os\nos._exit(1)", "Kernel died"),
}


def test_each_fault_fails_the_build_twice_and_is_located(book):
    book.page("sound", "print(1)")
    for name, (cell, _) in FAULTS.items():
        book.page(name, "fine = 1", cell)
    for command, cached in ((("-m", "limsim", "build"), 0), (JUPYTER_BOOK_BUILD, 1)):
        status, log = book.run(*command)
        assert f"{cached} cached" in log
        assert status != 0
        for name, (_, message) in FAULTS.items():
            assert re.search(rf"book/{name}\.md, code cell 2 \(line \d+\)", log), log
            assert message in log
    assert not (book.html / "index.html").exists()


def test_a_broken_link_fails_the_build_twice(book):
    book.page("one", prose="[Nowhere](missing.md)")
    for _ in range(2):
        status, log = book.limsim("build")
        assert status == 1 and "missing" in log


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_an_interrupted_build_keeps_the_finished_notebooks(book, tmp_path):
    started, release = tmp_path / "started", tmp_path / "release"
    book.page("quick", "print(1)")
    book.page(
        "slow",
        f"import os, time\nopen({str(started)!r}, 'w').close()\n"
        f"while not os.path.exists({str(release)!r}): time.sleep(0.1)",
    )
    process = book.start("-m", "limsim", "build")
    try:
        deadline = time.monotonic() + 300
        while not (started.exists() and list(book.folder.glob("_build/cache/outputs-*.json"))):
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        log, _ = process.communicate(timeout=120)
    finally:
        release.touch()
    assert process.returncode == 130, log
    assert ran(book.build()) == {"slow"}


def test_plain_jupyter_book_gives_the_same_pages(book):
    book.page(
        "one",
        "from limsim.notebook import verdict\nverdict('abrams1975-fig01', {'It rises': True})",
        prose="<!-- limsim:scoreboard -->",
    )
    book.build("--output", "ours")
    status, log = book.run(*JUPYTER_BOOK_BUILD)
    assert status == 0, log
    assert book.read("one") == (book.folder / "ours/html/book/one.html").read_text("utf-8")
    assert json.loads((book.html / "scoreboard.json").read_text()) == [
        {
            "id": "abrams1975-fig01",
            "page": "book/one.html",
            "agrees": 1,
            "explained": 0,
            "unexplained": 0,
        }
    ]


def test_an_exhibit_without_a_verdict_fails_the_build(book):
    book.require_works(["schoener1976"])
    book.page("one")
    status, log = book.limsim("build")
    assert status == 1 and "no chapter gives a verdict on\n  schoener1976-fig01" in log
