"""One reply that is damaged, and looks sound, does no lasting harm."""

import asyncio

import pytest

from tests.facts import every_brand, facts
from tests.rig import fails, until

ERR1 = b"%1AVMT=ERR1\r"


async def once(rig, key, value):
    """Have the next read of a setting give a value that is not true."""
    settings = rig.unit.settings
    await rig.between_polls()
    true, settings[key] = settings[key], value

    def put_back(record):
        if record.kind == "read" and record.key == key:
            settings[key], rig.unit.on_request = true, None

    rig.unit.on_request = put_back


async def passes(rig):
    """Wait until that read has come, and the next ones too."""
    await until(lambda: rig.unit.on_request is None, 70)
    await asyncio.sleep(6)


@every_brand
async def test_hours_and_the_source(add, brand, model):
    rig = await add(brand, model)
    await asyncio.sleep(10)
    hours, sources = rig.history("lamp_hours"), rig.history("source")
    true = int(hours[0])
    await once(rig, "lamp_hours", true + 8000)
    await passes(rig)
    await once(rig, "source", facts(brand, model).source)
    await passes(rig)
    assert (len(hours), len(sources)) == (1, 1)

    rig.unit.settings["lamp_hours"] = 0  # a new lamp
    await rig.shows("lamp_hours", "0", within=70)


@pytest.mark.parametrize(
    ("brand", "model"),
    [("benq", "generic"), ("dell", "7609wu"), ("viewsonic", "generic")],
)
async def test_a_range_widens_only_for_two_reads(add, brand, model):
    rig = await add(brand, model)
    await once(rig, "volume", 90)
    await passes(rig)
    await rig.call("volume_set", volume_level=0.2)
    assert (rig.unit.settings["volume"], rig.attributes("volume")["max"]) == (4, 20)
    rig.unit.settings["volume"] = 30
    await rig.shows("volume", "30")
    assert rig.attributes("volume")["max"] == 30


@pytest.mark.parametrize(
    ("brand", "model", "key", "odd"),
    [
        ("optoma", "generic", "source", b"Ok0\r"),  # the source's reply tells it
        ("dell", "s518wl", "source", b"\x00\x26\x00"),
        ("epson", "ls12000", "signal_present", b"SIGNAL=00\r:"),
        ("pjlink", "generic", "resolution", b"%2IRES=-\r"),
        ("sony", "generic", "source_resolution", b'"Invalid"\r\n'),
    ],
)
async def test_the_signal(add, brand, model, key, odd):
    rig = await add(brand, model)
    signal = rig.history("signal_present")
    rig.unit.faults.add("replace", key=key, data=odd)
    await asyncio.sleep(30)
    assert (rig.unit.faults.pending, signal) == ([], ["on"])


async def test_what_has_not_changed_or_can_do_no_harm_is_read_once(add):
    rig = await add()
    await rig.between_polls()
    rig.unit.log.clear()
    rig.unit.settings["volume"] -= 1
    await asyncio.sleep(30)
    await rig.between_polls()
    reads = [len(rig.sent("read", key=key)) for key in ("source", "volume")]
    assert reads == [len(rig.sent("power_query"))] * 2


async def test_a_source_that_reads_as_written_is_read_back_once(add):
    rig = await add()
    await rig.between_polls()
    rig.unit.log.clear()
    await rig.call("select_source", source="hdmi_2")
    assert [record.kind for record in rig.sent(key="source")] == ["write", "read"]


async def test_an_ignored_level_is_not_taken_for_a_rounded_one(add):
    rig = await add()
    await asyncio.sleep(30)
    rig.unit.faults.add("pretend", times=None)
    await once(rig, "volume", 3)
    with fails("not_applied"):
        await rig.set("volume", 15)


async def test_a_step_does_not_go_the_wrong_way(add):
    rig = await add()
    start = rig.unit.settings["brightness"]
    await once(rig, "brightness", start - 4)
    await rig.set("brightness", start - 2)
    assert [record.value for record in rig.sent("step")] == [-1, -1]


async def test_a_toggle_is_not_left_as_it_is(add):
    rig = await add("dell", "7609wu")
    await once(rig, "mute", True)
    await rig.call("turn_on", "mute")
    assert (rig.unit.on_request, rig.unit.settings["mute"]) == (None, True)


async def test_what_a_unit_says_of_itself(add):
    rig = await add("pjlink")
    sources = rig.attributes()["source_list"]
    rig.unit.faults.add("replace", key="pjlink_class", data=b"%1CLSS=1\r")
    await rig.reload()
    await asyncio.sleep(20)
    assert (rig.unit.faults.pending, rig.attributes()["source_list"]) == ([], sources)


async def test_one_never_withdraws_nothing(add):
    rig = await add("pjlink")
    mute = rig.history("mute")
    rig.unit.faults.add("pretend", request="write")
    rig.unit.faults.add("replace", request="write", data=ERR1)
    await rig.call("turn_on", "mute")

    rig.unit.faults.add("replace", key="source", data=b"%2INPT=ERR1\r")
    await asyncio.sleep(10)
    rig.unit.settings["source"] = "digital_2"
    await rig.shows("source", "HDMI2")

    # Once it has worked, not even two do.
    rig.unit.faults.add("pretend", request="write", times=None)
    rig.unit.faults.add("replace", request="write", data=ERR1, times=None)
    with fails("unsupported"):
        await rig.call("turn_off", "mute")
    assert mute == ["off", "on"]


@pytest.mark.parametrize(
    ("brand", "model", "key", "odd"),
    [
        ("pjlink", "generic", "errors", b"%1ERST=020000\r"),
        ("epson", "generic", "power_status", b"PWSTATUS=03 00000000 00000008\r:"),
        ("epson", "generic", None, b"PWR=05\r:"),
        ("sony", "generic", "errors", b'["err_fan"]\r\n'),
        ("sony", "generic", "warnings", b'["no_varn"]\r\n'),
        ("dell", "7609wu", "temperature_alert", b"\x00\x6a\x01"),
    ],
)
async def test_a_fault(add, brand, model, key, odd):
    rig = await add(brand, model)
    problem = rig.history("problem")
    request = "read" if key else "power_query"
    rig.unit.faults.add("replace", request=request, key=key, data=odd)
    await asyncio.sleep(30)
    assert (rig.unit.faults.pending, problem) == ([], ["off"])
    assert "fault" not in rig.entities or rig.state("fault") == "unknown"


@pytest.mark.parametrize(
    ("brand", "cause"),
    [
        ("pjlink", lambda unit: unit.settings.update(fan_error=2)),
        ("epson", lambda unit: unit.raise_alarm("fan")),
        ("sony", lambda unit: unit.settings.update(errors="err_fan")),
        ("optoma", lambda unit: unit.announce(6)),
    ],
)
async def test_a_fault_that_stands_fires_once(add, brand, cause):
    rig = await add(brand)
    cause(rig.unit)
    await rig.shows("problem", "on", within=15)
    fired_at = rig.state("fault")
    assert rig.attributes("fault")["event_type"] == "fan_lock"
    await rig.reload()
    await asyncio.sleep(30)
    assert (rig.state("problem"), rig.state("fault")) == ("on", fired_at)
    assert rig.attributes("problem")["faults"] == ["fan_lock"]
