"""Settings for all the tests, and the sampling of the longest passes."""

import gc
import os
import random
import signal
import subprocess
from collections import defaultdict

import pytest
from hypothesis import settings

os.environ["MPLBACKEND"] = "agg"
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the cores are already shared out among the tests

# A job started in the background ignores Ctrl-C, and the tests of interruption would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--whole", action="store_true", help="take no samples: run every case")
    parser.addoption("--sample", metavar="SEED", help="which sample (default: the commit's hash)")


def pytest_configure(config):
    # Imported here because limsim loads NumPy, which must first see OPENBLAS_NUM_THREADS.
    from limsim._core._machine import GARBAGE_THRESHOLD

    gc.set_threshold(GARBAGE_THRESHOLD)
    config.option.sample = config.option.sample or _commit(config.rootpath)


def pytest_report_header(config):
    return "sample: " + ("none, every case runs" if config.option.whole else config.option.sample)


@pytest.hookimpl(trylast=True)  # after -k, so that a case which is asked for by name runs
def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: not item.get_closest_marker("first"))
    if config.option.whole:
        return
    cases = defaultdict(list)
    for item in items:
        if mark := item.get_closest_marker("sampled"):
            cases[item.function, *mark.args].append(item)
    left_out = set()
    for (_, size), group in cases.items():
        random.Random(config.option.sample).shuffle(group)
        left_out.update(group[size:])
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]


def _commit(root):
    try:
        found = subprocess.run(["git", "rev-parse", "HEAD"], cwd=root, capture_output=True)
    except OSError:
        return "0"
    return found.stdout.decode()[:7] if found.returncode == 0 else "0"
