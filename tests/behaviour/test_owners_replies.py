"""Replies in forms that owners have reported, and that no document has."""

import asyncio

import pytest

from projector_emulator import create
from tests.integration.detection import detected
from tests.rig import fails, now, until

PX747_FRAME = bytes.fromhex("01 14 00 00 00 14")
UNREADABLE = [
    ("viewsonic", PX747_FRAME),
    ("pjlink", b"%2INPT=ERR7\r"),
    ("epson", b"BUSY\r:"),
    ("benq", b"*Invalid command#\r\n"),
]
# What each text protocol ends a value with.
LINE_ENDS = {
    "optoma": b"\r",
    "sony": b"\r\n",
    "pjlink": b"\r",
    "epson": b"\r:",
    "benq": b"#\r\n",
}


def second_source(brand):
    return "HDMI2" if brand == "pjlink" else "hdmi_2"


@pytest.mark.parametrize(("brand", "reply"), UNREADABLE)
async def test_an_unreadable_reply_is_an_answer(add, brand, reply):
    rig = await add(brand)
    await asyncio.sleep(60)
    rig.unit.faults.add("refuse", request="write", times=None)
    rig.unit.faults.add("replace", request="write", data=reply, times=None)
    started = now()
    with fails("unreadable_reply"):
        await rig.call("select_source", source=second_source(brand))
    assert now() - started < 5


async def test_a_px747_that_answers_power_on_and_stays_off(add):
    rig = await add(power="off", odd_power_on_reply=True)
    sent, started = bytearray(), now()
    rig.unit.on_send = sent.extend
    with fails("unreadable_reply"):
        await rig.call("turn_on")
    assert (sent.count(PX747_FRAME), rig.state()) == (3, "off")
    assert now() - started < 10


async def test_an_unreadable_frame_before_the_answer_is_passed_over(add):
    rig = await add()
    rig.unit.faults.add("junk", data=PX747_FRAME, times=None)
    rig.unit.faults.add("split", at=len(PX747_FRAME), pause=0.3, times=None)
    await rig.call("send_command", "remote", command="menu")
    assert await rig.get("lamp_hours") == rig.unit.settings["lamp_hours"]


async def test_a_key_with_an_unreadable_reply_is_not_pressed_again(add):
    rig = await add(power="off")
    rig.unit.faults.add("replace", request="key", data=PX747_FRAME, times=None)
    await rig.call("turn_on")
    with fails("unreadable_reply"):
        await rig.call("send_command", "remote", command="menu")
    assert len(rig.sent("key")) == 1


@pytest.mark.parametrize("brand", LINE_ENDS)
async def test_a_unit_that_ends_no_value(add, brand):
    unit = create(brand, power="on")
    for request in ("power_query", "read"):
        unit.faults.add("unended", end=LINE_ENDS[brand], request=request, times=None)
    if brand != "pjlink":
        await detected(unit, "serial")
    rig = await add(brand, unit=unit)
    await rig.call("select_source", source=second_source(brand))
    assert (rig.state(), await rig.get("lamp_hours")) == (
        "on",
        unit.settings["lamp_hours"],
    )


async def test_only_the_power_value_lacks_its_end_and_only_in_standby(add):
    rig = await add("optoma")
    rig.unit.faults.add("unended", request="power_query", times=None)
    rig.unit.traits.announces = False
    rig.unit.power = "off"
    player = rig.history()
    await asyncio.sleep(120)
    assert player == ["on", "off"]


@pytest.mark.parametrize(
    ("brand", "cut"), [("optoma", b"Ok12"), ("epson", b"LAMP=12"), ("sony", b"4")]
)
async def test_a_cut_value_is_not_taken_for_one_without_its_end(add, brand, cut):
    rig = await add(brand)
    key = "contrast" if brand == "sony" else "lamp_hours"
    before = await rig.get(key)
    rig.unit.faults.add("replace", key=key, data=cut, times=2)
    assert await rig.get(key) == before


@pytest.mark.parametrize(
    ("brand", "spare", "pause"),
    [
        ("epson", b":", 0.002),
        ("epson", b":", 0.04),  # held back until the first is acknowledged by TCP
        ("viewsonic", bytes.fromhex("03 14 00 00 00 14"), 0.3),
    ],
)
async def test_a_spare_acknowledgement_confirms_no_command(add, brand, spare, pause):
    rig = await add(brand, link="gateway", too_fast="queue")
    await asyncio.sleep(60)
    rig.unit.faults.add("spare", data=spare, pause=pause, times=None)
    await asyncio.sleep(10)
    await rig.call("send_command", "remote", command="menu")
    await asyncio.sleep(1)
    rig.unit.faults.add("refuse", request="key", every=2)
    with fails("refused"):
        await rig.call("send_command", "remote", command=["up", "down"], delay_secs=0)


async def test_a_sony_that_gives_its_values_bare(add):
    rig = await add(
        "sony",
        data={"password": "Projector"},
        password="Projector",
        login_reply="ok",
        bare_values=True,
    )
    sent = bytearray()
    rig.unit.on_send = sent.extend
    assert (rig.state("problem"), rig.state("signal_present")) == ("off", "on")
    rig.unit.settings["warnings"], rig.unit.signal = "warn_temp", False
    await rig.shows("problem", "on", within=70)
    await rig.shows("signal_present", "off", within=70)
    assert {b'"warn_temp"', b"ok"} <= set(bytes(sent).splitlines())


async def test_a_late_ok_is_not_a_sonys_lost_signal(add):
    rig = await add("sony")
    rig.unit.faults.add("lose", request="key")
    with fails("no_reply"):
        await rig.call("send_command", "remote", command="menu")
    signal = rig.history("signal_present")
    rig.unit.faults.add("junk", key="source_resolution", data=b"ok\r\n")
    await until(lambda: not rig.unit.faults.pending, 70)
    await asyncio.sleep(5)
    assert signal == ["on"]


async def test_the_temperature_of_an_ml1050sti(add):
    rig = await add("optoma", "ml1050sti")
    assert await rig.get("temperature") == 41
    assert rig.sent("read", key="temperature")[-1].raw == b"~00352 1\r"
    await rig.shows("temperature", "41", within=70)


async def test_hdmi_3_of_a_business_epson_that_lists_no_inputs(add):
    rig = await add("epson", "business", unsupported={"source_list"})
    await rig.call("select_source", source="HDMI 3")
    assert [it.raw for it in rig.sent("write")] == [b"SOURCE C0\r"]


@pytest.mark.parametrize("brand", ["viewsonic", "optoma"])
@pytest.mark.parametrize(
    ("faults", "cause"),
    [(["lose"], "no_reply"), (["corrupt"], "garbled"), (["lose", "echo"], "garbled")],
)
async def test_silence_is_told_from_bytes_that_are_no_reply(add, brand, faults, cause):
    rig = await add(brand)
    for fault in faults:
        rig.unit.faults.add(fault, times=None)
    with fails(cause):
        await rig.call("select_source", source="hdmi_2")
