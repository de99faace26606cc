"""What every brand shares: further options, memories, and a lost signal."""

import pytest

from projector_emulator import TcpPort, create

from .pjlink_wire import talk
from .wire import ACK, DELL_SOURCE, REFUSED, SOURCE

COLOR_MODE = "07 14 00 05 00 34 00 00 12 0B 6A"


@pytest.fixture
def cable(stack, dial):
    async def cable(brand, model="generic", **traits):
        unit = create(brand, model, power="on", **traits)
        wire = await dial(await stack.enter_async_context(TcpPort(unit, gateway=True)))
        await wire.ask()
        return unit, wire

    return cable


@pytest.mark.parametrize(("brand", "key", "option", "write", "read", "value"), [
    ("viewsonic", "color_mode", "vivid_x", "06 14 00 04 00 34 12 0B 2C 95", COLOR_MODE,
     "05 14 00 03 00 00 00 2C 43"),
    ("viewsonic", "source", "usb_x", "06 14 00 04 00 34 13 01 2D 8D", SOURCE,
     "05 14 00 03 00 00 00 2D 44"),
    ("optoma", "color_mode", "vivid_x", b"~0020 61\r", b"~00123 1\r", b"Ok62\r"),
    ("optoma", "source", "usb_x", b"~0012 51\r", b"~00121 1\r", b"Ok52\r"),
    ("dell", "source", "usb_c", "BE EF 10 05 00 BD 3F 11 11 01 00 A4", DELL_SOURCE,
     "00 26 2D"),
    ("benq", "color_mode", "vivid_x", b"\r*appmod=vividx#\r", b"\r*appmod=?#\r",
     b"*APPMOD=VIVIDX#\r\n"),
    ("benq", "source", "usb_c", b"\r*sour=usbc#\r", b"\r*sour=?#\r",
     b"*SOUR=USBC#\r\n"),
    ("epson", "color_mode", "vivid_x", b"CMODE C1\r", b"CMODE?\r", b"CMODE=C1\r:"),
    ("epson", "source", "usb_c", b"SOURCE E0\r", b"SOURCELIST?\r",
     b" E0 USB^Type-C\r:"),
    ("pjlink", "source", "cloud", b"%2INPT 71\r", b"%2INPT ?\r", b"%2INPT=71\r"),
])  # fmt: skip
async def test_a_future_option(cable, brand, key, option, write, read, value):
    unit, wire = await cable(brand, "future")
    await wire.ask(write)
    assert unit.settings[key] == option
    assert (await wire.ask(read)).endswith(value)
    assert unit.hazards == []
    # Units of one model may share a table, which must not have gained it.
    unit, wire = await cable(brand, "s518wl" if brand == "dell" else "generic")
    await wire.ask(write)
    assert not unit.log[-1].accepted


async def test_a_dell_cycles_to_its_further_color_mode(cable):
    unit, wire = await cable("dell", "future")
    unit.settings["color_mode"] = "custom"
    assert await wire.ask("BE EF 10 05 00 CA 3F 11 11 01 00 10") == "00"
    assert await wire.ask("BE EF 10 05 00 37 BE 11 11 01 00 42") == "00 42 2C"


async def test_pjlink_lists_and_names_further_inputs(start):
    further = {"source": {"dock": "59", "cloud": "7a"}}
    _, wire = await start("pjlink", extra_options=further, input_names={"7A": "Sky"})
    await talk(
        wire,
        """
        %1INST ? -> %1INST=11 21 31 32 59
        %2INST ? -> %2INST=11 21 31 32 59 7A
        %2INNM ?59 -> %2INNM=dock
        %2INNM ?7A -> %2INNM=Sky
        %1INPT 59 -> %1INPT=OK
        %1INPT ? -> %1INPT=59
        %1INPT 7A -> %1INPT=ERR2
        """,
    )


@pytest.mark.parametrize(
    ("brand", "options", "message"),
    [
        ("epson", {"volume": {"loud": 1}}, "no choice 'volume'"),
        ("dell", {"source": {"usb_c": (0x2E, 9)}}, "has another use"),
        ("viewsonic", {"source": {"usb_x": "usb"}}, "takes numbers"),
        ("benq", {"source": {"usb_c": (1, 2)}}, "takes a word"),
    ],
)
def test_an_option_that_cannot_be_added(brand, options, message):
    with pytest.raises(ValueError, match=message):
        create(brand, extra_options=options)


@pytest.mark.parametrize(
    ("brand", "kind", "third", "refused"),
    [
        ("epson", "lens_memory", b"POPLP 03\r", b"POPLP 0B\r"),
        ("epson", "picture_memory", b"POPMEM 02 03\r", b"POPMEM 02 0B\r"),
        ("benq", "lens_memory", b"\r*lensload=m3#\r", b"\r*lensload=m11#\r"),
        ("optoma", "lens_memory", b"~00359 3\r", b"~00359 11\r"),
    ],
)
async def test_the_memory_last_recalled(cable, brand, kind, third, refused):
    unit, wire = await cable(brand)
    assert unit.recalled == {}
    await wire.ask(third)
    await wire.ask(refused)
    assert unit.recalled == {kind: 3}


@pytest.mark.parametrize(("brand", "traits", "request_", "present", "absent"), [
    ("optoma", {}, b"~00121 1\r", b"Ok7\r", b"Ok0\r"),
    ("optoma", {}, b"~00150 23\r", b"Ok1\r", b"Ok0\r"),
    ("dell", {}, DELL_SOURCE, "00 26 07", "00 26 00"),
    ("dell", {"no_signal_source": 0xFF}, DELL_SOURCE, "00 26 07", "00 26 FF"),
    ("dell", {"no_signal_source": None}, DELL_SOURCE, "00 26 07", "00 26 07"),
    ("epson", {}, b"SIGNAL?\r", b"SIGNAL=01\r:", b"SIGNAL=00\r:"),
    ("pjlink", {}, b"%2IRES ?\r", b"=1920x1080\r", b"=-\r"),
    ("benq", {}, b"\r*bri=?#\r", b"*BRI=50#\r\n", b"*Block item#\r\n"),
    ("viewsonic", {}, "06 14 00 04 00 34 12 04 00 62", ACK, REFUSED),
])  # fmt: skip
async def test_a_lost_signal(cable, brand, traits, request_, present, absent):
    unit, wire = await cable(brand, **traits)
    assert (await wire.ask(request_)).endswith(present)
    unit.signal = False
    assert (await wire.ask(request_)).endswith(absent)
