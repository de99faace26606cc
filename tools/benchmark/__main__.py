"""Run the benchmark, and exit non-zero if a target is missed."""

from argparse import ArgumentParser
import asyncio
import logging
import resource
import sys

from homeassistant.const import __version__

from projector_emulator.demo.launcher import fence

from . import campus, detection, latency, lossy, pjlink, thousand, traffic
from .figures import table

_PARTS = {
    "latency": latency.measure,
    "lossy": lossy.measure,
    "traffic": traffic.measure,
    "detection": detection.measure,
    "campus": campus.measure,
    "thousand": thousand.measure,
    "pjlink": pjlink.measure,
}
# The emulators' process holds two sockets for each of 1,000 projectors.
_OPEN_FILES = 4096


def _allow_open_files() -> None:
    """Raise the usual limit of 1,024, for this process and the emulators'."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    try:
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, _OPEN_FILES), hard))
    except ValueError:
        sys.exit(f"The benchmark needs {_OPEN_FILES} open files; the limit is {hard}.")


def main() -> int:
    """Run one part. Each needs a process of its own, as a core cannot start twice."""
    parser = ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("part", choices=_PARTS)
    part = parser.parse_args().part
    sys.addaudithook(fence)
    _allow_open_files()
    logging.basicConfig(level=logging.ERROR)
    # The silent projectors are meant to be unreachable.
    logging.getLogger("custom_components.projector_control.coordinator").disabled = True
    print(f"Measuring {part} on Home Assistant {__version__}", flush=True)
    figures = asyncio.run(_PARTS[part]())
    print(table(figures), end="\n\n")
    return any(figure.missed for figure in figures)


if __name__ == "__main__":
    sys.exit(main())
