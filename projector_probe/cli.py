"""The command line: its arguments, its progress, and what it prints."""

import argparse
import asyncio
from collections.abc import Iterator, Sequence
from contextlib import suppress
import getpass
from importlib.resources import files
import json
import logging
import os
from pathlib import Path
import re
import signal
import sys

from custom_components.projector_control.client import (
    BRANDS,
    Diagnosis,
    Found,
    PowerState,
    ProjectorError,
    Reading,
    SerialEndpoint,
    Target,
    accepted_password,
    detect_network,
    detect_serial,
    diagnose,
    parse_host,
)

from .report import report_of
from .survey import TIME_LIMIT, Survey, survey

PASSWORD_VARIABLE = "PROJECTOR_PASSWORD"
_INTERRUPTED = 130
# A path, or any URL but those that stand for a host.
_SERIAL = re.compile(r"\.{0,2}/|(?!(https?|telnet)://)[\w+-]+://", re.IGNORECASE)


class _ProbeError(Exception):
    """Its text says why the command ends."""


class _Progress:
    """Shows what is being done on stderr: each tenth of it, on one line."""

    def __init__(self) -> None:
        self._doing, self._tenths = "", 0

    def __call__(self, doing: str, share: float) -> None:
        if doing != self._doing:
            self.end()
            self._doing = doing
            print(doing, end=" ", file=sys.stderr)
        dots = max(int(share * 10) - self._tenths, 0)
        self._tenths += dots
        print("." * dots, end="", file=sys.stderr, flush=True)

    def end(self) -> None:
        if self._doing:
            print(file=sys.stderr)
        self._doing, self._tenths = "", 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="projector-probe",
        description="Find a projector and print what it tells. This changes nothing.",
        epilog=f"A password is asked for, unless ${PASSWORD_VARIABLE} holds it."
        " The exit status is 0 if a projector answered, and else 1.",
    )
    parser.add_argument(
        "link",
        metavar="LINK",
        help="a serial port such as /dev/ttyUSB0, a URL such as socket://HOST:PORT or"
        " rfc2217://HOST:PORT, or HOST[:PORT]",
    )
    parser.add_argument(
        "--report",
        type=Path,
        metavar="FILE",
        help="write a file for a bug report, without secrets, addresses or serial"
        " numbers; projector-emulator --replay plays it back",
    )
    return parser


def _worded(diagnosis: Diagnosis) -> _ProbeError:
    """Return the failure in the words that set-up has for it."""
    file = files("custom_components.projector_control") / "translations/en.json"
    texts = json.loads(file.read_bytes())["config"]["error"]
    text = texts.get(diagnosis.cause, f"The projector failed: {diagnosis.cause}.")
    return _ProbeError(text.format_map(diagnosis.placeholders(texts)))


def _target(link: str) -> Target:
    if _SERIAL.match(link := link.strip()):
        return Target(device=link)
    try:
        host, port = parse_host(link)
    except ValueError:
        raise _ProbeError(
            "LINK must be a serial port, a URL, or a host with an optional port from 1"
            " to 65535, such as /dev/ttyUSB0 or 192.168.1.50:4352."
        ) from None
    return Target(host=host, port=port)


async def _find(target: Target, progress: _Progress) -> Found:
    def looking(share: float) -> None:
        progress("Looking for a projector, for up to 30 s", share)

    try:
        if target.host is not None:
            return await detect_network(target.host, target.port, progress=looking)
        assert target.device is not None
        return await detect_serial(target.device, progress=looking)
    except ProjectorError as error:
        if error.cause == "esphome_not_loaded":  # set-up's text is about an integration
            raise _ProbeError(
                "An ESPHome proxy needs an esphome:// URL, and aioesphomeapi installed."
            ) from None
        raise _worded(diagnose(error, target)) from None
    finally:
        progress.end()


def _password(found: Found) -> str:
    """Take it from the environment or a prompt. Nothing is connected meanwhile."""
    if password := os.environ.get(PASSWORD_VARIABLE):
        return password
    wanted = f"A projector ({BRANDS[found.protocol].name}) asks for its password"
    # The event loop's own handler would keep Ctrl-C from ending the prompt.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with suppress(EOFError):
        if password := getpass.getpass(f"{wanted}: "):
            return password
    raise _ProbeError(f"{wanted}. Type it, or put it in ${PASSWORD_VARIABLE}.")


async def _read(found: Found, typed: str | None, progress: _Progress) -> Survey:
    try:
        password = None if typed is None else await accepted_password(found, typed)
        return await survey(found, password, progress)
    except ProjectorError as error:
        device = getattr(found.endpoint, "device", None)
        raise _worded(diagnose(error, Target(device=device))) from None
    finally:
        progress.end()


def _facts(found: Found, read: Survey) -> Iterator[tuple[str, object]]:
    """Yield the headline facts, each with its label."""
    brand, endpoint = BRANDS[found.protocol], found.endpoint
    alike = (BRANDS[other.protocol].name for other in found.lookalikes)
    yield "Brand", " or ".join([brand.name, *alike])
    if isinstance(endpoint, SerialEndpoint):
        yield "Baud rate", f"{endpoint.baudrate} (8{endpoint.parity}1)"
    else:
        yield "Port", endpoint.port
    product = brand.product_names.get(found.model or "", "not told")
    yield "Model", read.values.get("model_name", product)
    yield "Read with", f"the profile {read.profile}"
    yield "Power", read.power or "unknown"


def _values(read: Survey) -> Iterator[tuple[str, object]]:
    for key, value in read.values.items():
        row = read.rows[key]
        if isinstance(value, bool):
            yield key, "on" if value else "off"
        elif isinstance(value, dict):
            yield key, ", ".join(f"{name}: {it}" for name, it in value.items())
        elif isinstance(row, Reading) and row.unit:
            yield key, f"{value} {row.unit}"
        else:
            yield key, value


def _print_table(rows: list[tuple[str, object]]) -> None:
    width = max(len(label) for label, _ in rows)
    for label, value in rows:
        # A projector's text must not be able to steer the terminal.
        text = "".join(it if it.isprintable() else " " for it in str(value))
        print(f"{label:{width}}  {text}")


def _show(found: Found, read: Survey) -> None:
    _print_table(list(_facts(found, read)))
    if read.values:
        print()
        _print_table(list(_values(read)))
    if read.timed_out:
        print(
            f"\nIt was not done after {TIME_LIMIT} s. If the power state is wrong,"
            " it needs its own profile, which set-up lets you choose."
        )
    elif read.power is not PowerState.ON:
        print("\nSwitch it on and run this again, to read its settings.")
    if found.stands_in_for:
        print(
            f"\nIt refuses {BRANDS[found.stands_in_for].name}'s own protocol. To allow"
            " that, set Command Communication to Compatible in its network menu."
        )


def _write(path: Path, found: Found, read: Survey) -> None:
    try:
        path.write_text(json.dumps(report_of(found, read), indent=1) + "\n")
    except OSError as error:
        raise _ProbeError(f"Cannot write {path}: {error.strerror}.") from None
    print(f"\nThe report is in {path}.")


async def run(argv: Sequence[str] | None = None) -> int:
    """Run the command on the present event loop, and return its exit status."""
    args, progress = _parser().parse_args(argv), _Progress()
    try:
        if args.report and not args.report.parent.is_dir():
            raise _ProbeError(f"Cannot write {args.report}: there is no such folder.")
        found = await _find(_target(args.link), progress)
        password = _password(found) if found.needs_password else None
        read = await _read(found, password, progress)
        _show(found, read)
        if args.report:
            _write(args.report, found, read)
    except _ProbeError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def main() -> int:
    """Run the command until it is done or interrupted."""
    logging.basicConfig(format="\n%(message)s")  # some failures refer to the log
    try:
        return asyncio.run(run())
    except KeyboardInterrupt:
        print(file=sys.stderr)
        return _INTERRUPTED
