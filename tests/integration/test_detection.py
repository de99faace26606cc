"""Telling the brands and rates apart.

The tables of models call detection directly, since the flow would only add time.
"""

import pytest

from custom_components.projector_control.client import (
    BRANDS,
    NoReplyError,
    detect_serial,
)
from projector_emulator import MODELS, PtyPort, create
from tests.rig import LINKS, now

from .detection import (
    HOST,
    ON_A_CABLE,
    USUAL_PORTS,
    WAYS,
    detected,
    heard,
    host_with,
    reach,
    silent_unit,
)
from .flow import connect, place_of, submit

pytestmark = pytest.mark.usefixtures("clock")

SILENT_IN_STANDBY = {"mp_series", "dell_s718ql", "s1200"}


def test_the_usual_ports():
    assert {slug: it.port for slug, it in BRANDS.items() if it.port} == USUAL_PORTS


@pytest.mark.parametrize("power", ["on", "off"])
@pytest.mark.parametrize(
    ("way", "brand"), [(way, brand) for way in WAYS for brand in WAYS[way][0]]
)
async def test_every_model(way, brand, power):
    for model in MODELS[brand]:
        unit = create(brand, model, power=power)
        if (model, power) == ("sleeping", "off"):
            continue  # it takes longer; see test_sony_links.py
        if power == "off" and model in SILENT_IN_STANDBY:
            with pytest.raises(NoReplyError):
                await reach(unit, way)
            # Without its greeting, PJLink on another port looks like a gateway.
            assert unit.hazards == [] or way == "typed port"
            continue
        found = await detected(unit, way, within=WAYS[way][1])
        assert found.addressing == BRANDS[brand].probes[0].addressing, model
        assert (found.needs_password, found.refusal) == (False, None), model
        off_its_port = way in ("serial", "gateway", "typed port")
        unsure = (model, power) == ("px701hd", "off") and off_its_port
        assert [it.protocol for it in found.lookalikes] == ["benq"] * unsure, model
        if brand != "benq":
            assert (b"modelname" in heard(unit)) == unsure, model


@pytest.mark.parametrize(("brand", "rate"), [
    *(("viewsonic", rate) for rate in (2400, 4800, 9600, 14400, 19200, 38400)),
    *(("optoma", rate) for rate in (14400, 19200, 38400, 57600, 115200)),
    *(("benq", rate) for rate in (2400, 4800, 9600, 14400, 19200, 38400, 57600)),
    *(("epson", rate) for rate in (19200, 38400, 57600)),
])  # fmt: skip
async def test_every_documented_rate(brand, rate):
    within = 8 if rate in BRANDS[brand].usual_rates else 20
    await detected(create(brand, baudrate=rate), "serial", within)


@pytest.mark.parametrize("way", ["serial", "gateway"])
@pytest.mark.parametrize(("brand", "traits"), [
    *((brand, {"latency": 1.0}) for brand in ON_A_CABLE),
    ("viewsonic", {"standby_power_reply": "refuse"}),
    ("viewsonic", {"standby_power_reply": "zeros"}),
    ("optoma", {"standby_power_reply": "refuse"}),
    ("optoma", {"console": True, "stray": "F"}),
    ("benq", {"standby_latency": 1.3, "prompt": "never", "echo": "none"}),
    ("benq", {"dozes_after": 0}),
    ("epson", {"one_behind": True}),
], ids=str)  # fmt: skip
async def test_odd_units(brand, traits, way):
    found = await detected(create(brand, **traits), way)
    assert (found.addressing, found.lookalikes) == (
        BRANDS[brand].probes[0].addressing,
        (),
    )


@pytest.mark.parametrize(
    ("way", "brand"),
    [(way, brand) for way in ("serial", "gateway") for brand in ON_A_CABLE]
    + [("only a host", brand) for brand in ("viewsonic", "optoma", "benq")],
)
async def test_a_lost_first_reply_is_survived(way, brand):
    unit = create(brand)
    unit.faults.add("lose")
    await detected(unit, way)


@pytest.mark.parametrize("way", ["serial", "gateway", "only a host", "own ports"])
@pytest.mark.parametrize("rate", [9600, 19200])
@pytest.mark.parametrize("console", [False, True])
async def test_an_optoma_that_needs_id_01(way, rate, console):
    unit = create("optoma", answers_broadcast=False, baudrate=rate, console=console)
    found = await detected(unit, way, within=WAYS[way][1])
    assert found.addressing.projector_id == 1


@pytest.mark.parametrize("power", ["warming", "on", "cooling", "off"])
@pytest.mark.parametrize("way", ["serial", "typed usual port", "only a host"])
async def test_a_benq_hears_only_its_power_read(way, power):
    for model in ("generic", "th685", "tk700", "w4100i"):
        unit = create("benq", model, power=power)
        await detected(unit, way)
        assert heard(unit) == b"\r*pow=?#\r", model


@pytest.mark.parametrize("model", ["w700", "x3000i"])  # no prompt, and no echo
async def test_a_slow_benq_is_waited_for(model):
    unit = create("benq", model, standby_latency=2.5)
    await detected(unit, "serial", within=8)
    assert heard(unit).replace(b"\r*modelname=?#\r", b"") == b"\r*pow=?#\r"


@pytest.mark.parametrize("way", ["serial", "gateway"])
async def test_a_benq_that_cannot_be_told_from_a_px701hd(way):
    plain = {"prompt": "never", "standby_reads": set()}
    assert (await detected(create("benq", **plain), way)).lookalikes == ()

    found = await reach(create("benq", standby_reply="silent", **plain), way)
    choices = [(it.protocol, it.model) for it in (found, *found.lookalikes)]
    assert choices == [("viewsonic", "px701hd"), ("benq", None)]

    unit = create("benq", standby_reply="silent", **plain)
    assert (await detected(unit, way, protocol="benq")).lookalikes == ()
    assert heard(unit) == b"\r*pow=?#\r"


async def test_an_epsons_err_spares_it_the_other_probes():
    unit = create("epson")
    await detected(unit, "serial")
    assert heard(unit) == b"\r*pow=?#\rPWR?\r"


@pytest.mark.parametrize("brand", ["optoma", "epson"])
async def test_half_a_line_from_an_earlier_attempt_is_cleared(brand):
    async with PtyPort(create(brand)) as port:
        with pytest.raises(NoReplyError):
            await detect_serial(port.path, 9600, "dell")
        started = now()
        found = await detect_serial(port.path, protocol=brand)
    assert found.addressing.projector_id == 0
    assert now() - started < 1


@pytest.mark.parametrize("way", ["serial", "gateway", "only a host"])
async def test_silence_is_reported_within_30_seconds(way):
    started = now()
    with pytest.raises(NoReplyError, match="no_reply"):
        await reach(silent_unit(), way)
    assert now() - started < 30


async def through_the_flow(hass, unit, fields):
    result = await connect(hass, fields)
    if len(BRANDS[unit.brand].profiles) == 1:
        return result
    assert result["step_id"] == "model", result["errors"]
    return await submit(
        hass, result, {"model": next(iter(BRANDS[unit.brand].profiles))}
    )


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("brand", ON_A_CABLE)
async def test_the_find_becomes_the_entry(hass, plug_in, brand, link):
    optoma = brand == "optoma"
    unit = create(brand, **({"answers_broadcast": False} if optoma else {}))
    place = place_of(await plug_in(unit, link))
    result = await through_the_flow(hass, unit, place)
    if link == "serial":
        place["baudrate"] = unit.traits.baudrate
    assert result["data"].items() >= (place | {"protocol": brand}).items()
    assert result["options"] == ({"projector_id": 1} if optoma else {})


async def test_only_a_host_is_enough(hass, plug_in):
    unit = create("benq")
    async with host_with({"benq": unit}) as ports:
        data = (await through_the_flow(hass, unit, {"host": HOST}))["data"]
    assert (data["protocol"], data["port"]) == ("benq", ports["benq"].port)


@pytest.mark.parametrize("text_replies", [False, True])
async def test_the_backslash_form_is_a_fallback(hass, plug_in, add, text_replies):
    unit = create("viewsonic", power="on", lan_text=True, text_replies=text_replies)
    result = await through_the_flow(hass, unit, place_of(await plug_in(unit)))
    assert result["data"]["text_form"] is True
    assert heard(unit).index(b"\x07\x14") < heard(unit).index(rb"\07\14")
    await hass.config_entries.async_remove(result["result"].entry_id)

    rig = await add(lan_text=True, text_replies=text_replies, data={"text_form": True})
    await rig.call("select_source", source="hdmi_2")
    assert rig.sent("write")[0].raw == rb"\06\14\00\04\00\34\13\01\07\67"
    assert rig.state("source") == "hdmi_2"


@pytest.mark.parametrize("fields", [{"protocol": "optoma"}, {"baudrate": 9600}])
async def test_a_given_protocol_or_rate_is_the_only_one_tried(hass, plug_in, fields):
    port = await plug_in(create("viewsonic"), "serial")
    result = await connect(hass, place_of(port) | fields)
    assert result["errors"] == {"base": "no_answer_serial"}
    result = await submit(
        hass, result, place_of(port) | {"protocol": "viewsonic", "baudrate": "115200"}
    )
    assert result["step_id"] == "model"
