"""The projector-emulator command."""

import argparse
import asyncio
from collections.abc import Sequence
import os
import signal
import sys
from typing import Any

from .arguments import add_fault, parse_traits
from .core.faults import KINDS
from .core.messages import Record
from .core.unit import Unit
from .models import BRANDS, MODELS, create
from .ports.pty import PtyPort
from .ports.tcp import DEFAULT_HOST, TcpPort, check_host
from .replay.recording import load_replay

_TIMINGS = ("warm_up", "cool_down", "latency", "baudrate")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="projector-emulator",
        description="Run an emulated projector on loopback TCP or on a pty.",
        epilog="models:\n"
        + "".join(f"  {brand}: {', '.join(names)}\n" for brand, names in MODELS.items())
        + f"faults:\n  {', '.join(KINDS)}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("brand", nargs="?", type=str.lower, help=", ".join(MODELS))
    add(
        "model", nargs="?", type=str.lower, default="generic", help="default: the first"
    )
    add("--replay", metavar="FILE", help="play a diagnostics download back instead")
    add(
        "--port",
        type=int,
        metavar="N",
        help="TCP port; default: a free one",
    )
    add("--host", metavar="ADDRESS", help=f"in 127.0.0.0/8; default: {DEFAULT_HOST}")
    add("--gateway", action="store_true", help="be a serial gateway, not its LAN port")
    add("--pty", nargs="?", const="", metavar="PATH", help="serve a serial port")
    add("--on", action="store_true", help="start switched on")
    for name in _TIMINGS:
        add(
            f"--{name.replace('_', '-')}",
            metavar="N" if name == "baudrate" else "SECONDS",
        )
    add("--trait", action="append", default=[], metavar="NAME=VALUE", help="repeatable")
    add(
        "--fault",
        action="append",
        default=[],
        metavar="KIND[,NAME=VALUE...]",
        help="repeatable, such as lose,every=5 or late,delay=3,key=source,times=1",
    )
    add("--quiet", action="store_true", help="do not print the traffic")
    return parser


def _build(args: argparse.Namespace) -> Unit[Any]:
    if args.port is not None and not 0 <= args.port <= 65535:
        raise ValueError(f"--port takes 0 to 65535, not {args.port}")
    if args.host is not None:
        check_host(args.host)
    given = vars(args)
    words = [f"{name}={given[name]}" for name in _TIMINGS if given[name] is not None]
    words += args.trait
    if args.replay is not None:
        if args.brand or args.on:
            raise ValueError("--replay takes the brand, model and power from the file")
        unit = load_replay(args.replay)
        for name, value in parse_traits(unit.traits_type, words).items():
            setattr(unit.traits, name, value)
    elif args.brand in BRANDS:
        traits = parse_traits(BRANDS[args.brand].traits_type, words)
        unit = create(
            args.brand, args.model, power="on" if args.on else "off", **traits
        )
    else:
        problem = f"unknown brand {args.brand!r}" if args.brand else "no brand given"
        raise ValueError(f"{problem}; choose from {', '.join(MODELS)}, or use --replay")
    for word in args.fault:
        add_fault(unit, word)
    return unit


def _show(data: bytes) -> str:
    text = data.decode("latin-1")
    readable = data.isascii() and text.replace("\r", "").replace("\n", "").isprintable()
    return repr(text) if readable else data.hex(" ").upper()


def _print_traffic(unit: Unit[Any]) -> None:
    start = unit.agenda.now()

    def say(text: str) -> None:
        try:
            print(f"{unit.agenda.now() - start:9.3f} {text}", flush=True)
        except BrokenPipeError:  # the reader left; the projector stays
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

    def request(record: Record) -> None:
        words = (record.kind, record.key, record.value)
        meaning = " ".join(str(word) for word in words if word is not None)
        say(f"> {_show(record.raw)}  ({meaning}; {record.power})")

    def hazard(text: str) -> None:
        say(f"! {text}{'; the unit has hung' if unit.locked else ''}")

    # A hazard is printed after the request that caused it.
    loop = asyncio.get_running_loop()
    unit.on_hazard = lambda text: loop.call_soon(hazard, text)
    unit.on_request = request
    unit.on_send = lambda data: say(f"< {_show(data)}")


async def _serve(unit: Unit[Any], args: argparse.Namespace) -> int:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    tcp = TcpPort(
        unit, args.port or 0, host=args.host or DEFAULT_HOST, gateway=args.gateway
    )
    pty = PtyPort(unit, args.pty or None)
    name, where = f"{unit.brand} {unit.model} ({unit.power})", f"port {tcp.port}"
    try:
        if args.pty is None or args.port is not None or args.host or args.gateway:
            await tcp.start()
            print(f"{name} listens on {tcp.host}:{tcp.port}", flush=True)
        if args.pty is not None:
            where = args.pty or "a pty"
            await pty.start()
            print(
                f"{name} listens on {pty.path} at {unit.traits.baudrate} baud",
                flush=True,
            )
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        print(f"projector-emulator: cannot use {where}: {cause}", file=sys.stderr)
        return 1
    else:
        if not args.quiet:
            _print_traffic(unit)
        await stop.wait()
        return 0
    finally:
        await tcp.close()
        await pty.close()


def main(argv: Sequence[str] | None = None) -> int:
    """Serve one unit until interrupted."""
    args = _parser().parse_args(argv)
    return asyncio.run(_run(args))


async def _run(args: argparse.Namespace) -> int:
    try:
        unit = _build(args)  # in the loop, whose clock the unit starts from
    except ValueError as error:
        print(f"projector-emulator: {error}", file=sys.stderr)
        return 2
    return await _serve(unit, args)
