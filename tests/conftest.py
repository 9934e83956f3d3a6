import os
import signal

from hypothesis import settings

os.environ["MPLBACKEND"] = "agg"

# A job started in the background ignores Ctrl-C, and the tests of interruption would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
