import sys

from limsim.cli import main

sys.exit(main())
