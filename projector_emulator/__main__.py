"""Run the emulator with python -m."""

from .cli import main

raise SystemExit(main())
