"""A time limit for code that a changed number may have made endless."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager

SECONDS = 60.0


class TooSlow(BaseException):
    """Like an interrupt, it must pass through ``except Exception``."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Signals would not do: Windows has no alarm, and a click may be handled in any thread.

    Compiled code is stopped only when it returns to Python.
    """
    arguments = ctypes.c_ulong(threading.get_ident()), ctypes.py_object(TooSlow)
    timer = threading.Timer(seconds, ctypes.pythonapi.PyThreadState_SetAsyncExc, arguments)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
