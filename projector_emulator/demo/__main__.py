"""Lets a checkout run the demo without being installed."""

import sys

from .cli import main

sys.exit(main())
