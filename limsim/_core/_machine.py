"""What the computer offers, and how to use it well."""

import os

#: New objects between garbage collections. At Python's 700, collecting is a seventh of the work.
GARBAGE_THRESHOLD = 50_000


def usable_cores() -> int:
    """How many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
