"""Run the benchmark, and exit non-zero if a target is missed."""

from argparse import ArgumentParser
import asyncio
import logging
import sys

from homeassistant.const import __version__

from projector_emulator.demo.launcher import fence

from . import campus, latency
from .figures import table

_PARTS = {"latency": latency.measure, "campus": campus.measure}


def main() -> int:
    """Run one part. Each needs a process of its own, as a core cannot start twice."""
    parser = ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("part", choices=_PARTS)
    part = parser.parse_args().part
    sys.addaudithook(fence)
    logging.basicConfig(level=logging.ERROR)
    # The silent projectors are meant to be unreachable.
    logging.getLogger("custom_components.projector_control.coordinator").disabled = True
    print(f"Measuring {part} on Home Assistant {__version__}", flush=True)
    figures = asyncio.run(_PARTS[part]())
    print(table(figures), end="\n\n")
    return any(figure.missed for figure in figures)


if __name__ == "__main__":
    sys.exit(main())
