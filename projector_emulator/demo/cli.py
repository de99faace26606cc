"""The projector-demo command."""

import argparse
import asyncio
from collections.abc import Sequence
import signal
import sys

from aiohttp import ClientError
from homeassistant.const import __version__ as core_version

from .. import MODELS
from .check import check
from .errors import DemoError
from .instance import (
    COOL_DOWN,
    DEFAULT_PROTOCOLS,
    ON_SOCKET,
    USERNAME,
    WARM_UP,
    Demo,
    running_demo,
)
from .mains import SOCKET_OFF_AFTER
from .process import DEFAULT_PORT

_INTERRUPTED = 130


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"takes 0 to 65535, not {text!r}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="projector-demo",
        description="Run a throwaway Home Assistant with emulated projectors.",
    )
    parser.add_argument(
        "--port",
        type=_port,
        metavar="N",
        help=f"port on 127.0.0.1; default: {DEFAULT_PORT}, or a free one if taken",
    )
    parser.add_argument(
        "--protocol",
        action="extend",
        nargs="+",
        type=str.lower,
        choices=list(MODELS),
        metavar="NAME",
        help=f"start one projector for each of these, from {', '.join(MODELS)};"
        f" default: {' '.join(DEFAULT_PROTOCOLS)}",
    )
    parser.add_argument(
        "--check",
        action="store_true",
        help="drive each projector, print the states seen, and exit; 1 on a mismatch",
    )
    return parser


def _welcome(demo: Demo) -> None:
    places = "".join(f"  {b:10} {p.place}\n" for b, p in demo.projectors.items())
    socket = (
        f"The {ON_SOCKET} is on a socket, which goes on with it, and off after"
        f" {SOCKET_OFF_AFTER} minutes of standby.\n"
    )
    print(
        f"\nOpen {demo.url}\n"
        f"  Username   {USERNAME}\n"
        f"  Password   {demo.password}\n\n"
        f"The projectors warm up for {WARM_UP} s and cool down for {COOL_DOWN} s.\n"
        f"{places}{socket if ON_SOCKET in demo.projectors else ''}"
        f"Turn the {demo.in_room.unit.brand} on, and the automation Movie night runs"
        " the room.\n\n"
        f"Home Assistant's log: {demo.core.log_path}\n"
        "Ctrl-C ends the demo and deletes its configuration.",
        flush=True,
    )


async def _serve(args: argparse.Namespace) -> int:
    print(
        f"Starting Home Assistant {core_version}."
        " The first start also installs its requirements.",
        flush=True,
    )
    async with running_demo(args.port, args.protocol or DEFAULT_PROTOCOLS) as demo:
        if not args.check:
            _welcome(demo)
            await demo.core.wait()
            return 0
        problems = await check(demo)
    for problem in problems:
        print(f"FAILED {problem}")
    print("The check failed." if problems else "The check passed.")
    return 1 if problems else 0


async def _run(args: argparse.Namespace) -> int:
    serving = asyncio.create_task(_serve(args))
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, serving.cancel)
    try:
        return await serving
    except asyncio.CancelledError:
        # An unfinished check must not pass for a good one.
        return _INTERRUPTED if args.check else 0
    except (ClientError, DemoError) as error:
        print(f"projector-demo: {error}", file=sys.stderr)
        return 1


def main(argv: Sequence[str] | None = None) -> int:
    """Run the demo until it is interrupted, or its check until it is done."""
    return asyncio.run(_run(_parser().parse_args(argv)))
