"""DHCP discovery's cards, and how an entry gains its projector's MAC address."""

import asyncio
from dataclasses import replace
from unittest.mock import patch

from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntryDisabler
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.projector_control.client import BRANDS
from custom_components.projector_control.network.marks import parse_mac
from projector_emulator import create
from tests.rig import DOMAIN, Rig, until

from .flow import configure, connect, finish, place_of, search, submit
from .lan import MAC, macs_of

OTHER_MAC = "00:0b:14:00:53:08"
KNOWN, UNKNOWN = (MAC, {MAC}), (None, set())


def cards(hass):
    return hass.config_entries.flow.async_progress_by_handler(DOMAIN)


async def ignore(hass, mac=MAC):
    await hass.config_entries.flow.async_init(
        DOMAIN,
        context={"source": SOURCE_IGNORE},
        data={"unique_id": mac, "title": "ViewSonic projector"},
    )


@pytest.mark.parametrize("brand", ["viewsonic", "epson", "pjlink"])
async def test_a_card_adds_the_projector(hass, lan, brand):
    port = await lan.plug_in(7, create(brand, power="on"))
    result = await lan.announce(7)
    name = BRANDS[brand].name
    assert result["description_placeholders"] == {"brand": name, "host": port.host}
    (card,) = cards(hass)
    assert card["context"]["title_placeholders"] == {"name": f"{name} ({port.host})"}
    assert (await lan.announce(7))["reason"] == "already_in_progress"

    entry = (await finish(hass, result))["result"]
    assert (entry.title, entry.data["protocol"]) == (f"{name} projector", brand)
    rig = Rig(hass, port.unit, port, entry)
    await rig.shows("projector", "on")
    assert macs_of(rig) == KNOWN
    assert (await lan.announce(7))["reason"] == "already_configured"


async def test_ports_that_other_devices_use_wait_for_the_users_word(hass, lan):
    benq = await lan.plug_in(7, create("benq", power="on"))
    await lan.plug_in(7, create("pjlink"))
    # Only root may listen on Optoma's port, so another stands in for it.
    with patch.dict(BRANDS, optoma=replace(BRANDS["optoma"], port=2323)):
        telnet = await lan.serve(7, 2323)
        card = await lan.announce(7)
        assert (list(benq.unit.log), telnet) == ([], b"")
        assert (await finish(hass, card))["data"]["protocol"] == "benq"


async def test_a_second_projector_gets_its_card(lan):
    await lan.add(7, "viewsonic", mac=MAC)
    await lan.plug_in(8, create("viewsonic"))
    assert (await lan.announce(8, OTHER_MAC))["step_id"] == "discovery_confirm"


async def test_an_old_card_leads_to_the_present_address(hass, lan):
    port = await lan.plug_in(7, create("viewsonic"))
    result = await lan.announce(7)
    await port.close()
    await lan.plug_in(8, port.unit)
    lan.lease(8)
    entry = (await finish(hass, result))["result"]
    assert (entry.data["host"], entry.unique_id) == (lan.host(8), MAC)


async def test_another_host_typed_after_a_card_gets_no_mac(hass, lan):
    port = await lan.plug_in(7, create("viewsonic"))
    result = await lan.announce(7)
    await port.close()
    result = await submit(hass, result, {})
    other = await lan.plug_in(8, create("viewsonic"))
    result = await finish(hass, await submit(hass, result, place_of(other)))
    assert result["result"].unique_id is None


async def test_what_is_no_projector_gets_no_card_and_is_soon_left_alone(hass, lan):
    heard = await lan.serve(7, 4661)
    assert (await lan.announce(7))["reason"] == "not_a_projector"
    once = bytes(heard)
    await asyncio.sleep(3600)
    assert (cards(hass), heard) == ([], once * 4)
    assert once


async def test_a_projector_that_was_still_booting_gets_its_card(hass, lan):
    await lan.announce(7)
    await asyncio.sleep(45)
    await lan.plug_in(7, create("viewsonic"))
    await until(lambda: cards(hass), 60)
    assert (await finish(hass, await submit(hass, *cards(hass), {})))["result"]
    assert hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, MAC)


async def test_an_ignored_projector_is_not_asked_and_hinders_nothing(hass, lan):
    port = await lan.plug_in(7, create("viewsonic"))
    await lan.announce(7)
    await ignore(hass)
    port.unit.log.clear()
    assert (await lan.announce(7))["reason"] == "already_configured"
    assert (cards(hass), list(port.unit.log)) == ([], [])

    other = await lan.add(8, "viewsonic", mac=OTHER_MAC)
    assert (await configure(other, {"wake_with": "switch.a"}))["type"] == "create_entry"
    lan.lease(7)
    entry = (await finish(hass, await search(hass)))["result"]
    assert (entry.title, entry.unique_id) == ("ViewSonic projector", MAC)
    assert hass.config_entries.async_entries(DOMAIN) == [other.entry, entry]


@pytest.mark.parametrize("source", ["announcement", "leases", "unloaded"])
async def test_an_old_entry_gains_its_unique_id(hass, lan, source):
    rig = await lan.add(7, "viewsonic", power="on")
    await configure(rig, {"advanced": {"max_volume": 9}})
    await asyncio.sleep(30)

    def everything():
        entities = {
            k: (e.id, e.entity_id, e.device_id) for k, e in rig.entities.items()
        }
        return entities, dict(rig.entry.data), dict(rig.entry.options), rig.entry.title

    before = everything()
    assert macs_of(rig) == UNKNOWN
    if source == "leases":
        lan.lease(7)
        await asyncio.sleep(66)
    else:
        if source == "unloaded":
            await hass.config_entries.async_unload(rig.entry.entry_id)
        assert (await lan.announce(7))["reason"] == "already_configured"
    assert macs_of(rig) == KNOWN
    await rig.reload()
    await rig.shows("projector", "on")
    assert (macs_of(rig), everything()) == (KNOWN, before)


async def test_no_mac_is_taken_from_an_address_that_does_not_answer(hass, lan):
    rig = await lan.add(7, "viewsonic")
    await rig.port.close()
    await rig.shows("projector", "unavailable", 60)
    await lan.announce(7)
    await asyncio.sleep(120)
    assert macs_of(rig) == UNKNOWN
    await rig.port.start()
    await until(lambda: macs_of(rig) == KNOWN, 20)


async def test_a_host_that_had_the_address_meanwhile_gives_no_mac(lan):
    rig = await lan.add(7, "viewsonic")
    await rig.port.close()
    await rig.shows("projector", "unavailable", 60)
    await lan.announce(7, OTHER_MAC)
    await asyncio.sleep(310)
    await rig.port.start()
    await rig.shows("projector", "off", 20)
    await asyncio.sleep(70)
    assert macs_of(rig) == UNKNOWN


async def test_of_two_leases_for_one_address_neither_is_taken(lan):
    lan.lease(7)
    lan.lease(7, OTHER_MAC)
    rig = await lan.add(7, "viewsonic")
    await asyncio.sleep(120)
    assert macs_of(rig) == UNKNOWN


async def test_a_gateway_gives_no_mac(hass, lan):
    lan.lease(7)
    port = await lan.plug_in(7, create("optoma", power="on"), 0, gateway=True)
    entry = (await finish(hass, await connect(hass, place_of(port))))["result"]
    rig = Rig(hass, port.unit, port, entry)
    await asyncio.sleep(120)
    assert (macs_of(rig), rig.sent(key="lan_mac_address")) == (UNKNOWN, [])


@pytest.mark.parametrize(("brand", "key", "traits", "mac"), [
    ("optoma", "lan_mac_address", {}, "00:00:5e:00:53:01"),
    ("optoma", "lan_mac_address", {"unsupported": {"lan_mac_address"}}, None),
    ("benq", "mac_address", {}, "02:00:5e:10:0b:09"),
    ("benq", "mac_address", {"model": "w4000i"}, "02:00:5e:10:0b:09"),
])  # fmt: skip
async def test_a_unit_is_asked_once_it_is_on(lan, brand, key, traits, mac):
    # Only root may listen on Optoma's port, so another stands in for it.
    with patch.dict(BRANDS, {brand: replace(BRANDS[brand], port=2323)}):
        rig = await lan.add(7, brand, port=2323, **traits)
        await asyncio.sleep(70)
        assert macs_of(rig) == UNKNOWN
        await rig.call("turn_on")
        await asyncio.sleep(200)
        assert macs_of(rig) == ((mac, {mac}) if mac else UNKNOWN)
        asked = len(rig.sent(key=key))
        assert asked
        await asyncio.sleep(200)
    assert (len(rig.sent(key=key)), rig.unit.hazards) == (asked, [])


@pytest.mark.parametrize(("told", "mac"), [
    ("00-00-5E-00-53-01 ", "00:00:5e:00:53:01"),
    ("00005E005301", "00:00:5e:00:53:01"),
    ("0000.5e00.5301", "00:00:5e:00:53:01"),
    ("2:0:5e:10:b:9", "02:00:5e:10:0b:09"),
    ("00:00:00:00:00:00", None),
    ("FF:FF:FF:FF:FF:FF", None),
    ("00:00:5e:00:53", None),
    ("N/A", None),
    ("", None),
])  # fmt: skip
def test_told_mac_addresses(told, mac):
    assert parse_mac(told) == mac


async def test_learning_the_mac_replaces_a_card_or_an_ignored_entry(hass, lan):
    for number, mac in ((7, MAC), (8, OTHER_MAC)):
        port = await lan.plug_in(number, create("viewsonic"))
        await lan.announce(number, mac)
        await port.close()
    await ignore(hass)
    rigs = [await lan.add(number, "viewsonic") for number in (7, 8)]
    lan.lease(7)
    lan.lease(8, OTHER_MAC)
    await asyncio.sleep(66)
    assert [rig.entry.unique_id for rig in rigs] == [MAC, OTHER_MAC]
    assert (cards(hass), len(hass.config_entries.async_entries(DOMAIN))) == ([], 2)


@pytest.mark.parametrize("its_mac", ["wireless", "gateway", "second protocol"])
async def test_a_card_goes_for_a_mac_that_is_not_the_unique_id(
    hass, lan, optoma_port, its_mac
):
    unit = create("optoma", power="on")
    mac = unit.settings["wlan_mac_address"].lower() if its_mac == "wireless" else MAC
    port = await lan.plug_in(7, create("pjlink"))
    await lan.announce(7, mac)
    assert cards(hass)
    await port.close()
    if its_mac == "second protocol":
        user = ConfigEntryDisabler.USER
        data = place_of(port) | {"protocol": "pjlink", "model": "generic"}
        first = MockConfigEntry(
            domain=DOMAIN, data=data, unique_id=MAC, disabled_by=user
        )
        first.add_to_hass(hass)
    if its_mac == "wireless":
        rig = await lan.add(8, "optoma", power="on")
    else:
        rig = await lan.add(7, "viewsonic", port=4001 if its_mac == "gateway" else None)
    await asyncio.sleep(40)
    assert (cards(hass), rig.entry.unique_id == mac) == ([], False)


async def test_a_known_projector_is_not_added_again_at_another_address(hass, lan):
    rig = await lan.add(7, "viewsonic", mac=MAC)
    await lan.plug_in(8, rig.unit)
    lan.lease(8)
    result = await finish(hass, await connect(hass, {"host": lan.host(8)}))
    assert result["reason"] == "already_configured"


@pytest.mark.parametrize(("number", "leased", "expected"), [
    (7, None, KNOWN),
    (8, None, UNKNOWN),
    (8, MAC, KNOWN),
    (8, OTHER_MAC, (OTHER_MAC, {OTHER_MAC})),
])  # fmt: skip
async def test_reconfigure_keeps_the_mac_only_for_that_projector(
    hass, lan, number, leased, expected
):
    rig = await lan.add(7, "viewsonic", mac=MAC)
    await lan.plug_in(8, create("viewsonic"))
    if leased:
        lan.lease(8, leased)
    await finish(hass, await connect(hass, {"host": lan.host(number)}, rig.entry))
    await rig.shows("projector", "off")
    assert macs_of(rig) == expected
