"""Aiming triggers and the condition; the signal, other key names, and the title."""

from asyncio import sleep

from homeassistant.components import media_player
from homeassistant.core import Context
from homeassistant.helpers import (
    condition,
    device_registry as dr,
    entity_registry as er,
    label_registry as lr,
    trigger as triggers,
)
import pytest

from custom_components.projector_control.client.control.key_names import key_meant_by
from custom_components.projector_control.condition import CONDITIONS
from custom_components.projector_control.trigger import TRIGGERS
from tests.facts import brands_with
from tests.metadata.files import EN, ICONS, paths
from tests.rig import DOMAIN, until

from .home import device_of, install, logged, move_in
from .room import (
    COOLED,
    FOUND,
    LOST,
    READY,
    SOURCE,
    listen,
    readiness,
    trigger,
)


async def test_the_editor_has_a_name_a_description_and_an_icon_for_each(hass, add):
    await add(power="off")
    for kind, helper, ours in (
        ("trigger", triggers, TRIGGERS),
        ("condition", condition, CONDITIONS),
    ):
        described = await helper.async_get_all_descriptions(hass)
        named = [(name,) for name in ours]
        for name in ours:
            fields = described[f"{DOMAIN}.{name}"]["fields"]
            named += [(name, "fields", field) for field in fields]
        texts = {(*path, text) for path in named for text in ("name", "description")}
        assert paths(EN[f"{kind}s"]) == texts
        assert paths(ICONS[f"{kind}s"]) == {(name, kind) for name in ours}


async def test_targets_also_before_the_projector_exists(hass, add):
    label = lr.async_get(hass).async_create("Beamers").label_id
    other = {"entity_id": "media_player.cinema"}
    ours = {"entity_id": "media_player.cinema_2"}
    first = await add(power="off")
    fired = await listen(
        hass,
        trigger(READY, other, "other"),
        trigger(READY, ours, "entity"),
        trigger(READY, {"area_id": "living_room"}, "area"),
        trigger(READY, {"label_id": label}, "label"),
        trigger(READY, {"entity_id": "remote.cinema_2", "area_id": "attic"}, "remote"),
    )
    rig = await add(power="off")
    move_in(rig)
    dr.async_get(hass).async_update_device(device_of(rig).id, labels={label})
    both = {"device_id": [device_of(it).id for it in (first, rig)]}
    one_is, all_are = (
        await readiness(hass, both),
        await readiness(hass, both, behavior="all"),
    )
    none_are = await readiness(hass, {"area_id": "attic"}, behavior="all")

    rig.unit.press_power()
    await sleep(40)
    assert sorted(fired.take()) == ["area", "entity", "label", "remote"]
    assert (one_is(), all_are(), none_are()) == (True, False, False)
    first.unit.press_power()
    await sleep(40)
    assert (fired, all_are()) == (["other"], True)


async def test_behavior_and_for_with_a_unit_that_is_unavailable(hass, add):
    first, second, gone = rigs = [await add(power="off") for _ in range(3)]
    target = {"device_id": [device_of(rig).id for rig in rigs]}
    fired = await listen(
        hass,
        *(trigger(READY, target, it, behavior=it) for it in ("first", "all")),
        trigger(READY, target, "for", behavior="all", **{"for": 60}),
    )
    all_are = await readiness(hass, target, behavior="all")
    await gone.port.close()
    first.unit.press_power()
    await sleep(60)
    assert (fired.take(), all_are()) == (["first"], False)
    second.unit.press_power()
    await sleep(40)
    assert (fired.take(), all_are()) == (["all"], True)
    assert not (await readiness(hass, target, behavior="all", **{"for": 3600}))()
    await sleep(60)
    assert fired == ["for"]


async def test_a_trigger_carries_the_context_of_its_cause(hass, add):
    rig = await add(warm_up=60)
    fired = await listen(hass, *map(trigger, (READY, COOLED, SOURCE)))
    expected = []
    for key, action, data in (
        ("remote", "turn_off", {}),
        ("projector", "turn_on", {}),
        ("source", "select_option", {"option": "hdmi_2"}),
    ):
        entity_id, context = rig.entity_id(key), Context()
        data = {"entity_id": entity_id, **data}
        domain = entity_id.partition(".")[0]
        await hass.services.async_call(domain, action, data, True, context)
        await sleep(100)
        expected.append(context.id)
    rig.unit.press_power()
    await sleep(100)
    assert (fired, fired.causes[:3]) == ([COOLED, READY, SOURCE, COOLED], expected)
    assert fired.causes[3] not in expected


async def test_a_source_is_compared_across_standby_and_a_reload(hass, add):
    rig = await add()
    fired = await listen(
        hass,
        trigger(SOURCE),
        trigger(SOURCE, name="for", **{"from": "HDMI 1", "for": 30}),
    )
    await rig.call("turn_off")
    await sleep(100)
    await rig.reload()
    await rig.call("turn_on")
    for source in ("hdmi_2", "hdmi_1"):
        await rig.call("select_source", source=source)
    await sleep(60)
    assert [it["from_source"] for it in fired.data] == ["hdmi_1", "hdmi_2"]
    assert fired == [SOURCE, SOURCE]


@pytest.mark.parametrize(
    ("key", "change"),
    [
        ("power_state", {"disabled_by": er.RegistryEntryDisabler.USER}),
        ("projector", {"disabled_by": er.RegistryEntryDisabler.USER}),
        ("projector", {"hidden_by": er.RegistryEntryHider.USER}),
    ],
)
async def test_any_entity_stands_for_its_projector(hass, add, key, change):
    rig = await add(power="off")
    targets = [{"entity_id": rig.entity_id(it)} for it in (key, "remote")]
    fired = await listen(
        hass, *(trigger(READY, it, str(n)) for n, it in enumerate(targets))
    )
    is_ready = await readiness(hass, targets[0])
    er.async_get(hass).async_update_entity(rig.entity_id(key), **change)
    await sleep(40)
    rig.unit.press_power()
    await sleep(40)
    assert [it["entity_id"] for it in fired.data] == ["media_player.cinema"] * 2
    assert is_ready()


async def test_from_and_to_take_any_name_and_a_wrong_one_is_logged(hass, add, caplog):
    rig = await add(options={"source_names": {"hdmi_2": "Apple TV"}})
    wanted = {
        "slug": {"to": "hdmi_2"},
        "own name": {"to": "apple-tv"},
        "both": {"from": "HDMI 1", "to": ["VGA1", "Apple TV"]},
        "empty": {"from": [], "to": ""},
    }
    unwanted = {"back": {"from": "hdmi_2"}, "typo": {"to": "HDMI 9"}}
    fired = await listen(
        hass, *(trigger(SOURCE, name=n, **it) for n, it in (wanted | unwanted).items())
    )
    await rig.call("select_source", source="hdmi_2")
    await sleep(20)
    assert fired == list(wanted)
    assert fired.data[0]["to_source"] == "Apple TV"
    (warning,) = logged(caplog)
    assert "HDMI 9" in warning
    assert "Apple TV" in warning


async def test_neither_a_long_interval_nor_disabled_entities_matter(hass, add):
    rig = await add("pjlink", options={"poll_interval": 300})
    registry = er.async_get(hass)
    for key, entity in rig.entities.items():
        if key != "power_state":
            registry.async_update_entity(
                entity.entity_id, disabled_by=er.RegistryEntryDisabler.USER
            )
    await sleep(40)
    device = {"device_id": device_of(rig).id}
    kinds = READY, COOLED, SOURCE, LOST, FOUND
    fired = await listen(hass, *(trigger(kind, device) for kind in kinds))
    await sleep(5)
    rig.unit.settings["source"], rig.unit.signal = "digital_2", False
    await until(lambda: sorted(fired) == [LOST, SOURCE], 12)
    for name, seconds in ((COOLED, 26), (READY, 36)):
        rig.unit.press_power()
        await until(lambda: fired[-1] == name, seconds)  # noqa: B023

    await hass.services.async_call(
        "automation", "turn_off", {"entity_id": "all"}, blocking=True
    )
    await sleep(10)
    rig.unit.log.clear()
    await sleep(250)
    assert not rig.unit.log


@pytest.mark.parametrize("kind", [LOST, FOUND])
async def test_a_signal_trigger_says_why_it_cannot_work(hass, add, caplog, kind):
    rig = await add("viewsonic")
    assert "signal_present" not in rig.entities
    await listen(hass, trigger(kind, name="aimed"), trigger(kind, move_in(rig), "room"))
    assert hass.states.get("automation.aimed").state == "unavailable"
    why = "Cinema does not report whether it has a signal"
    assert why in caplog.text
    await sleep(20)
    assert hass.states.get("automation.room").state == "on"
    assert [why in warning for warning in logged(caplog)] == [True]


async def test_a_refusal_before_we_are_set_up_is_in_words(hass, add, caplog):
    await add("viewsonic")
    hass.config.top_level_components.remove(DOMAIN)
    await listen(hass, trigger(LOST))
    assert "Cinema does not report whether it has a signal" in caplog.text


async def test_a_unit_that_turns_out_not_to_tell_is_logged(hass, add, caplog):
    await add("epson", "tw3200")
    await listen(hass, trigger(LOST))
    await sleep(60)
    assert ["does not report" in warning for warning in logged(caplog)] == [True]


async def test_a_trigger_needs_a_target(hass, add, caplog):
    await add(power="off")
    await listen(hass, trigger(READY, {}))
    assert "choose a projector" in caplog.text


@pytest.mark.parametrize(
    ("brand", "model", "traits"),
    [
        ("optoma", "generic", {}),
        ("optoma", "generic", {"unreadable": {"source"}}),
        ("dell", "1609wx", {}),
    ],
)
async def test_the_signal_costs_no_request(add, brand, model, traits):
    rig = await add(brand, model, **traits)
    await sleep(30)
    rig.unit.signal = False
    await rig.shows("signal_present", "off", within=6)
    await rig.between_polls()
    rig.unit.log.clear()
    await sleep(50)
    reads = rig.sent("read", key="info_string" if traits else "source")
    assert len(reads) == len(rig.sent("power_query")) > 0


@pytest.mark.parametrize(
    ("by", "preference", "enabled"),
    [
        ("integration", False, True),
        ("integration", True, False),
        ("user", False, False),
    ],
)
async def test_a_signal_sensor_that_a_release_disabled(
    hass, add, by, preference, enabled
):
    rig = await add("epson")
    await hass.config_entries.async_unload(rig.entry.entry_id)
    hass.config_entries.async_update_entry(
        rig.entry, pref_disable_new_entities=preference
    )
    er.async_get(hass).async_update_entity(
        rig.entity_id("signal_present"), disabled_by=er.RegistryEntryDisabler(by)
    )
    await hass.config_entries.async_setup(rig.entry.entry_id)
    await sleep(45)
    assert rig.entities["signal_present"].disabled is not enabled
    assert not enabled or rig.state("signal_present") == "on"


@brands_with("has_keys")
async def test_other_names_for_keys(add, brand, model):
    rig = await add(brand, model)
    keys = rig.entry.runtime_data.projector.profile.keys

    async def sent_for(*command):
        rig.unit.log.clear()
        await rig.call("send_command", "remote", command=list(command))
        return [record.raw for record in rig.sent("key", "action")]

    theirs = await sent_for("OK", "center", "select", "arrow_up", "Arrow Left")
    assert theirs == await sent_for("enter", "enter", "enter", "up", "left")
    assert len(theirs) == 5
    match sorted({"back", "exit"} & keys.keys()):
        case []:
            assert await sent_for("back", "exit") == await sent_for("menu", "menu")
        case [only]:
            assert await sent_for("back", "exit") == await sent_for(only, only)


def test_a_profiles_own_key_wins():
    keys = "back", "exit", "enter", "select"
    assert [key_meant_by(it, keys) for it in ("Back", "exit", "SELECT", "ok")] == [
        *("back", "exit", "select", "enter")
    ]


async def test_the_title_is_the_source_in_words(add):
    rig = await add(options={"source_names": {"hdmi_2": "Apple TV"}})
    assert (rig.state(), rig.attributes()["media_title"]) == ("on", "HDMI 1")
    await rig.call("select_source", source="hdmi_2")
    assert rig.attributes()["media_title"] == "Apple TV"
    await rig.call("turn_off")
    assert "media_title" not in rig.attributes()


class Receiver(media_player.MediaPlayerEntity):
    """It starts the projector over HDMI-CEC."""

    entity_id = "media_player.receiver"
    _attr_supported_features = media_player.MediaPlayerEntityFeature.TURN_ON
    _attr_state = media_player.MediaPlayerState.OFF

    def __init__(self, unit):
        self.unit = unit

    async def async_turn_on(self):
        self.unit.press_power()


async def test_a_receiver_wakes_it(hass, add):
    rig = await add(lan_closes_in_standby=5)
    await install(hass, Receiver(rig.unit))
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    await hass.config_entries.options.async_configure(
        form["flow_id"], {"wake_with": Receiver.entity_id}
    )
    await sleep(10)
    assert rig.state() == "on"  # the receiver is off, but it is no socket
    await rig.call("turn_off")
    await sleep(120)
    assert not rig.unit.lan_open
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"
