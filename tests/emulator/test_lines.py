"""What a brand can do with its connections, shown on a made-up one with a login."""

import asyncio
from dataclasses import dataclass
import json
from typing import ClassVar

import pytest

from projector_emulator import TcpPort, Unit, create, load_replay
from projector_emulator.core.device import Model
from projector_emulator.core.messages import Reply, Request
from projector_emulator.core.table import Table
from projector_emulator.core.traits import Traits
from projector_emulator.models import BRANDS, MODELS
from projector_emulator.optoma.lines import LineFramer

from .wire import POWER, VALUE


def worded_table():
    table = Table(words=True)
    table.choice("source", "in", "hdmi_1=hdmi vga_1=rgb/RGB usb", ("in", "?"))
    table.toggle("mute", "mute", ("mute", "?"), codes=("no", "yes"), reads=("N", "Y"))
    return table


@dataclass
class Session:
    salt: int
    logged_in: bool


class Talker(Unit):
    """Greets a LAN line with a number, and wants "~login <number>" back."""

    brand = "talker"
    traits_type = Traits
    power_codes: ClassVar = {"off": "no", "warming": "up", "on": "yes", "cooling": "no"}
    models: ClassVar = {"generic": Model(worded_table)}
    salts = 0

    def new_session(self, *, lan):
        self.salts += 1
        return Session(self.salts, logged_in=not lan)

    def welcome(self, line):
        return b"hello %d\r" % line.session.salt if line.lan else b""

    def connected(self, line):
        line.takes_notices = not line.lan
        if self.power == "warming":
            self.note_hazard(None, "a connection during warm-up")
            self.refuse_connections()

    def framer(self, line):
        return LineFramer(telnet=lambda: False)

    def decode(self, raw, line):
        code, argument = raw[1:].decode().split()
        if code in ("login", "pow"):
            return Request(raw, "handshake" if code == "login" else "power_query")
        table = self.table
        return table.find_read(raw, code, argument) or table.find_command(
            raw, code, argument
        )

    def intercept(self, request):
        line = request.line
        if request.raw == b"~login %d\r" % line.session.salt:
            line.session.logged_in = line.takes_notices = True
            return Reply(b"in\r", accepted=True)
        return None if line.session.logged_in else Reply(b"out\r", close=True)

    def recorded_notice(self, received):
        return b"" if received.startswith(b"hello") else received

    def read(self, request):
        return self._power_value(request, self.menu.wire_value(request.key))

    def refusal(self):
        return b"no\r"

    def empty(self, request):
        return b"=\r"

    def corrupt(self, data):
        return data[1:]

    def _acceptance(self, request):
        return b"ok\r"

    def _power_value(self, request, code):
        return f"={code}\r".encode()

    def _survives(self, request):
        return True


@pytest.fixture(autouse=True)
def talker(monkeypatch):
    monkeypatch.setitem(BRANDS, "talker", Talker)
    monkeypatch.setitem(MODELS, "talker", ("generic",))


async def test_each_connection_has_its_own_login(start, dial):
    unit, first = await start("talker", too_fast="queue")
    second = await dial(first.port)
    assert await first.ask(b"~login 1\r~pow ?\r") == b"hello 1\rin\r=yes\r"
    assert await second.ask(b"~login 1\r~login 2\r~in rgb\r") == b"hello 2\rout\r"
    assert (first.closed, second.closed) == (False, True)
    assert unit.settings["source"] == "hdmi_1"


async def test_codes_may_be_words(start):
    unit, wire = await start("talker")
    await wire.ask(b"~login 1\r")
    for request, reply in {
        b"~in rgb\r": b"ok\r",
        b"~in ?\r": b"=RGB\r",
        b"~in dvi\r": b"no\r",
        b"~in usb\r": b"ok\r",
        b"~mute yes\r": b"ok\r",
        b"~mute ?\r": b"=Y\r",
    }.items():
        assert await wire.ask(request) == reply
    assert unit.settings == {"source": "usb", "mute": True}


async def test_a_fault_spares_the_handshake_unless_it_names_it(start):
    unit, wire = await start("talker")
    unit.faults.add("lose")
    assert await wire.ask(b"~login 1\r") == b"hello 1\rin\r"
    assert await wire.ask(b"~pow ?\r") == b""
    unit.faults.add("lose", request="handshake")
    assert await wire.ask(b"~login 1\r") == b""


async def test_closing_after_each_reply(start):
    _, wire = await start("talker", closes_after_reply=True)
    await wire.ask(b"~login 1\r")
    assert (await wire.ask(b"~pow ?\r"), wire.closed) == (b"=yes\r", True)


async def test_closing_when_idle(start):
    _, wire = await start("viewsonic", idle_close=30)
    await asyncio.sleep(29)
    assert (await wire.ask(POWER, wait=29), wire.closed) == (VALUE[1], False)
    await asyncio.sleep(2)
    assert wire.closed


async def test_refusing_new_connections_keeps_the_open_ones(start, dial):
    unit, wire = await start("talker", power="warming")
    assert unit.hazards == ["a connection during warm-up"]
    with pytest.raises(ConnectionRefusedError):
        await dial(wire.port)
    assert await wire.ask(b"~login 1\r") == b"hello 1\rin\r"
    unit.cut_mains()
    unit.restore_mains()
    assert await (await dial(wire.port)).ask() == b"hello 2\r"


async def test_notices_reach_only_the_lines_that_take_them(start, stack, dial):
    unit, known = await start("talker")
    stranger = await dial(known.port)
    serial = await dial(await stack.enter_async_context(TcpPort(unit, gateway=True)))
    await known.ask(b"~login 1\r")
    await stranger.ask()
    unit.controller.broadcast(b"lan", lan_only=True)
    unit.controller.broadcast(b"all")
    heard = [await wire.ask() for wire in (known, stranger, serial)]
    assert heard == [b"lanall", b"", b"all"]


async def test_the_model_logs_in_for_a_recording(serve, tmp_path):
    trace = [
        {"sent": None, "received": b"hello 77\r".hex()},
        {"sent": "**REDACTED**", "received": b"in\r".hex()},
        {"sent": b"~in ?\r".hex(), "received": b" =RGB\r".hex()},
    ]
    profile = {"protocol": "talker", "model": "generic"}
    path = tmp_path / "diagnostics.json"
    path.write_text(
        json.dumps({"data": {"format": 1, "profile": profile, "trace": trace}})
    )
    unit = load_replay(path)
    wire = await serve(unit)
    salt = (await wire.ask()).split()[1]
    assert await wire.ask(b"~login %s\r~in ?\r" % salt) == b"in\r =RGB\r"
    assert unit.settings["source"] == "vga_1"


async def test_a_gateway_is_one_serial_line_that_stays_open(stack, dial):
    unit = create("talker", lan_closes_in_standby=1, idle_close=1, latency=0.5)
    port = await stack.enter_async_context(TcpPort(unit, gateway=True))
    first = await dial(port)
    await asyncio.sleep(5)
    first.send(b"~pow ?\r")
    first.transport.close()
    second = await dial(port)
    assert await second.ask() == b"=no\r"
    unit.cut_mains()
    assert await (await dial(port)).ask(b"~pow ?\r") == b""
    unit.restore_mains()
    assert await second.ask(b"~pow ?\r") == b"=no\r"


async def test_each_loopback_address_has_ports_of_its_own(start, stack):
    unit, wire = await start("viewsonic")
    number = wire.port.port
    await stack.enter_async_context(TcpPort(unit, number, host="127.0.9.9"))
    with pytest.raises(OSError, match="in use"):
        await TcpPort(unit, number, host="127.0.9.9").start()


@pytest.mark.parametrize("host", ["0.0.0.0", "192.0.2.1", "localhost", "::1", ""])
def test_no_other_host_is_taken(host):
    with pytest.raises(ValueError, match=r"127\.0\.0\.0/8"):
        TcpPort(create("dell"), host=host)
