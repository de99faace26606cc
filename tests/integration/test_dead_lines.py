"""Set-up says what it heard, with advice that fits the link and what was typed."""

import pytest

from projector_emulator import create
from tests.dead_lines import on_a_cable, on_a_port
from tests.metadata.files import DE, EN
from tests.rig import now

from .flow import connect, place_of, suggested


async def told(hass, fields, texts=EN):
    """Return the error's key, and its text as the user reads it."""
    started = now()
    result = await connect(hass, fields)
    assert now() - started < 30
    assert suggested(result).items() >= fields.items()
    cause = result["errors"]["base"]
    return cause, texts["config"]["error"][cause].format_map(
        result["description_placeholders"]
    )


def check(text, says, never):
    assert [word for word in says if word not in text] == [], text
    assert [word for word in never if word in text] == [], text


@pytest.mark.parametrize(("kind", "typed", "cause", "says", "never"), [
    ("silence", {}, "no_answer_serial", ["null-modem"], ["Only"]),
    ("silence", {"protocol": "benq", "baudrate": "9600"}, "no_answer_serial",
     ["Only BenQ", "Only 9600"], []),
    ("echo", {}, "echo", ["loopback"], ["baud"]),
    ("terminal's echo", {"protocol": "dell"}, "echo", ["loopback"], []),
    ("noise", {}, "garbled", ["TTL", "Epson 9600 8N1"], ["Only"]),
    ("noise", {"protocol": "sony"}, "garbled", ["38400 8E1"], ["Epson"]),
    ("shell", {}, "other_device", ["serial port"], ["baud"]),
])  # fmt: skip
async def test_on_a_cable(hass, plug_in, kind, typed, cause, says, never):
    async with on_a_cable(kind) as place:
        key, text = await told(hass, place | typed)
    assert key == cause
    check(text, says, [*never, "LAN", "etwork", "gateway", "address"])


@pytest.mark.parametrize(("kind", "greeting", "cause", "says"), [
    ("silence", b"", "no_answer_network", ["null-modem", "baud", "leave the port out"]),
    ("silence", b"\xff\xfb\x03\r\nser2net port 2001 device /dev/ttyS0 [9600 N81]\r\n",
     "no_answer_network", ["raw TCP"]),
    ("silence", b"\xfe\x00", "no_answer_network", []),
    ("silence", b"SSH-2.0-dropbear\r\n", "other_device", ["the port"]),
    ("echo", b"", "echo", ["echo off"]),
    ("noise", b"", "garbled", ["gateway", "parity", "TTL"]),
    ("web server", b"", "web_server", ["leave the port out"]),
])  # fmt: skip
async def test_at_a_typed_port(hass, plug_in, kind, greeting, cause, says):
    async with on_a_port(kind, greeting=greeting) as place:
        key, text = await told(hass, place)
    assert key == cause
    check(text, says, ["LAN control", "Only"])


async def test_a_gateways_url_gets_no_advice_on_a_rate_that_we_cannot_set(
    hass, plug_in
):
    async with on_a_port("noise") as place:
        url = "socket://{host}:{port}".format_map(place)
        key, text = await told(hass, {"device": url, "baudrate": "9600"})
    assert key == "garbled"
    check(text, ["gateway"], ["Only 9600", "port out"])


@pytest.mark.parametrize(("kind", "typed", "cause", "says", "never"), [
    (None, {}, "no_open_port", ["4352", "4661", "address", "gateway"], ["Only"]),
    (None, {"protocol": "epson"}, "no_open_port",
     ["3629", "Only Epson", "Communication On"], ["4352"]),
    (None, {"protocol": "pjlink"}, "no_open_port", ["4352"], ["gateway"]),
    ("silence", {}, "no_answer_network", ["LAN control"], ["cable"]),
    ("web server", {}, "web_server", ["address"], ["controller"]),
])  # fmt: skip
async def test_with_only_a_host(hass, lan, kind, typed, cause, says, never):
    if kind:
        await lan.stack.enter_async_context(on_a_port(kind, lan.host(7), 8000))
    key, text = await told(hass, {"host": lan.host(7), **typed})
    assert key == cause
    check(text, says, [*never, "the port", "None"])


@pytest.mark.parametrize(("brand", "chosen", "link"), [
    ("epson", "optoma", "serial"),
    ("benq", "epson", "gateway"),
    ("pjlink", "optoma", "network"),
])  # fmt: skip
async def test_the_wrong_brand_was_chosen(hass, plug_in, brand, chosen, link):
    place = place_of(await plug_in(create(brand, power="on"), link))
    key, text = await told(hass, place | {"protocol": chosen})
    assert key == "other_brand"
    assert f"choose {brand}" in text.lower()


async def test_the_advice_is_in_the_homes_language(hass, plug_in):
    hass.config.language = "de"
    async with on_a_cable("echo") as place:
        _, text = await told(hass, place | {"protocol": "dell"}, DE)
    check(text, ["Kurzschluss", "Nur Dell"], ["Only"])
