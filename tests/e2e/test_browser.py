"""A newcomer's first minutes in the real frontend, with a screenshot of each screen."""

import asyncio
import re

from playwright.async_api import expect

from projector_emulator import PtyPort, TcpPort, create
from projector_emulator.demo import instance
from projector_emulator.demo.configuration import DOMAIN, SOCKET, write_configuration
from projector_emulator.demo.instance import ON_SOCKET, WARM_UP, running_demo
from projector_emulator.demo.log import complaints
from tests.subnet import own_subnet

from .browser import find_chromium, logged_in

INTEGRATION_PAGE = f"/config/integrations/integration/{DOMAIN}"
# Appended to the demo's copy of the integration. DHCP discovery itself would scan the
# real network and ignores loopback, so an event stands in for it.
ANNOUNCER = """
_async_setup = async_setup

async def async_setup(hass, config):
    from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo

    async def announce(event):
        await hass.config_entries.flow.async_init(
            DOMAIN, context={"source": "dhcp"}, data=DhcpServiceInfo(**event.data)
        )

    hass.bus.async_listen("lease", announce)
    return await _async_setup(hass, config)
"""


async def test_first_minutes():
    chromium = find_chromium()
    extra = create("viewsonic", warm_up=WARM_UP)
    async with (
        PtyPort(extra) as port,
        running_demo(port=0) as demo,
        logged_in(chromium, demo) as (page, camera),
    ):
        await use_the_dashboard(page, camera, demo)
        await open_the_devices(page, camera, demo)
        await open_the_options(page, camera, demo)
        await open_the_actions(page, camera)
        await save_a_scene(page, camera, demo)
        await add_a_projector(page, camera, port)

        await page.goto("/")
        await turn_on_and_choose_a_source(column(page, 4), extra)
        await until(lambda: extra.settings["source"] == "hdmi_2")
        assert not complaints(demo.core.log)


async def test_searching_for_a_projector():
    chromium = find_chromium()
    unit = create("pjlink", password="cinema", warm_up=WARM_UP)
    with own_subnet() as subnet:
        async with (
            running_demo(0, ["benq"], adapter_address=str(subnet[1])) as demo,
            logged_in(chromium, demo) as (page, camera),
        ):
            camera.prefix = "search-"
            await expect(button(page, "Turn on")).to_be_visible()
            # The search must have nowhere to go but this test's own addresses.
            (adapter,) = (await demo.api.command("network"))["adapters"]
            assert [own["address"] for own in adapter["ipv4"]] == [str(subnet[1])]

            await search(page)
            await expect(page.get_by_text("No new projector was found")).to_be_visible()
            await camera("nothing-found")
            async with (
                TcpPort(create("viewsonic"), 4661, host=str(subnet[20])),
                TcpPort(unit, 4352, host=str(subnet[57])) as port,
                # Its silence keeps the progress on the screen for a moment.
                TcpPort(
                    create("pjlink", deaf_in_standby=True), 4352, host=str(subnet[9])
                ),
            ):
                await search(page)
                await expect(page.get_by_text("Searching your network")).to_be_visible()
                await camera("progress")
                await pick_and_unlock(page, camera, port)
                await page.goto("/")
                await button(column(page, 1), "Turn on").click()
                await until(lambda: unit.power == "on")
                await expect(
                    button(column(page, 1), re.compile("^Projector On"))
                ).to_be_visible()
                await camera("turned-on")
                assert not complaints(demo.core.log)


async def test_a_discovered_projector_and_what_can_befall_it(monkeypatch):
    def with_announcer(folder, port):
        write_configuration(folder, port)
        with (folder / "custom_components" / DOMAIN / "__init__.py").open("a") as file:
            file.write(ANNOUNCER)

    monkeypatch.setattr(instance, "write_configuration", with_announcer)
    chromium = find_chromium()
    ours, stranger = (create("pjlink", password=it) for it in ("cinema", "changed"))
    with own_subnet() as subnet:
        host = str(subnet[57])
        async with (
            running_demo(0, ["benq"]) as demo,
            logged_in(chromium, demo) as (page, camera),
            TcpPort(ours, 4352, host=host) as port,
        ):

            async def announce(mac):
                lease = {"ip": host, "hostname": "", "macaddress": mac}
                await demo.api.command(
                    "fire_event", event_type="lease", event_data=lease
                )

            camera.prefix = "network-"
            await expect(button(page, "Turn on")).to_be_visible()
            await announce("000b14005307")
            await add_from_the_card(page, camera, port)

            ours.traits.password = "changed"
            port.drop_connections()
            await reauthenticate(page, camera, "changed")

            await port.close()
            await announce("000b14005308")
            async with TcpPort(stranger, 4352, host=host):
                await accept_the_stranger(page, camera, stranger)
                await until(lambda: stranger.log)
                assert not complaints(demo.core.log)


async def add_from_the_card(page, camera, port):
    await page.goto("/config/integrations/dashboard")
    card = page.locator("ha-config-flow-card")
    await expect(card.get_by_text(f"PJLink ({port.host})")).to_be_visible()
    await camera("discovery-card")
    await button(card, "Add").click()
    await expect(page.get_by_text(f"answers at {port.host}")).to_be_visible()
    await camera("discovery-confirm")
    await button(page, "Next").click()
    await page.locator("input[type=password]").fill(port.unit.traits.password)
    await button(page, "Submit").click()
    await page.get_by_role("button", name="finish").click()
    await until(lambda: port.connections)


async def reauthenticate(page, camera, password):
    await page.goto("/config/repairs")
    await listed(page, "Authentication expired").click()
    await page.locator("input[type=password]").fill(password)
    await camera("reauthentication")
    await button(page, "Submit").click()
    await expect(page.get_by_text("Re-authentication was successful")).to_be_visible()


async def accept_the_stranger(page, camera, stranger):
    await page.goto("/config/repairs")
    repair = listed(page, "Another device has the address of PJLink projector")
    await expect(repair).to_be_visible()
    await camera("repairs")
    await repair.click()
    await expect(page.get_by_text("If your projector has moved")).to_be_visible()
    await camera("repair")
    assert not stranger.log
    await button(page, "Submit").click()
    await expect(repair).to_have_count(0)


async def test_adding_a_sony_with_a_password():
    chromium = find_chromium()
    unit = create("sony", "xw6100", password="Projector", warm_up=WARM_UP)
    async with (
        running_demo(0, ["sony"]) as demo,
        TcpPort(unit) as port,
        logged_in(chromium, demo) as (page, camera),
    ):
        camera.prefix = "sony-"
        await expect(button(page, "Turn on")).to_be_visible()
        await page.goto(INTEGRATION_PAGE)
        await button(page, "Add device").click()
        await page.get_by_text("Network (LAN)").click()
        await page.get_by_role("textbox", name="Host").fill(f"{port.host}:{port.port}")
        await camera("network")
        await button(page, "Next").click()
        await unlock(page, camera, unit)
        await page.goto("/")
        await turn_on_and_choose_a_source(column(page, 1), unit)
        await until(lambda: unit.settings["source"] == "hdmi_2" and unit.has_picture)
        await page.goto(INTEGRATION_PAGE)
        await page.get_by_role("listitem").filter(has_text="VPL-XW6100").last.click()
        await expect(page.get_by_text("Color mode").first).to_be_visible()
        await expect(page.get_by_text("Sharpness").first).to_be_visible()
        await camera("device", height=1500)
        assert (unit.hazards, complaints(demo.core.log)) == ([], [])


async def search(page):
    await page.goto(INTEGRATION_PAGE)
    await button(page, "Add device").click()
    await page.get_by_text("Search the network").click()


async def pick_and_unlock(page, camera, port):
    await page.get_by_text(f"{port.host} · PJLink").click()
    await expect(page.get_by_role("radio")).to_have_count(2)
    await camera("finds")
    await button(page, "Next").click()
    await unlock(page, camera, port.unit)


async def unlock(page, camera, unit):
    password = page.locator("input[type=password]")
    await password.fill("wrong")
    await button(page, "Submit").click()
    await expect(page.get_by_text("refused this password")).to_be_visible()
    await camera("password")
    await password.fill(unit.traits.password)
    await button(page, "Submit").click()
    await page.get_by_role("button", name="finish").click()


def column(page, index):
    return page.locator("hui-section").nth(index)


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def listed(page, text):
    return page.locator("ha-list-item-button", has_text=text)


async def until(condition):
    async with asyncio.timeout(40):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.1)


async def choose(tiles, setting, option):
    tile = tiles.get_by_role("group", name=setting)
    await tile.get_by_role("button", name="Option").click()
    await tile.get_by_role("menuitem", name=option, exact=True).click()


async def turn_on_and_choose_a_source(tiles, unit):
    assert (unit.power, unit.settings["source"]) == ("off", "hdmi_1")
    await button(tiles, "Turn on").click()
    await until(lambda: unit.power == "warming")
    await choose(tiles, "Source", "HDMI 2")


async def use_the_dashboard(page, camera, demo):
    units = [projector.unit for projector in demo.projectors.values()]
    await expect(button(page, "Turn on")).to_have_count(len(units))
    await camera("dashboard-standby")
    # A PJLink unit lists its own inputs, and has no lamp mode or menu keys.
    *units, pjlink = units
    await button(column(page, len(units)), "Turn on").click()
    for index, unit in enumerate(units):
        await turn_on_and_choose_a_source(column(page, index), unit)
    await camera("dashboard-warming")
    await choose(column(page, len(units)), "Source", "HDMI2")
    await until(lambda: pjlink.settings["source"] == "digital_2")
    await until(lambda: all(unit.settings["source"] == "hdmi_2" for unit in units))

    # These tiles exist only now that the projectors have been on.
    await expect(page.get_by_text("Lamp hours")).to_have_count(len(units) + 1)
    for index in range(len(units)):
        await expect(button(column(page, index), "Option HDMI 2")).to_be_visible()
        await choose(column(page, index), "Lamp mode", "Eco")
    await until(lambda: all(unit.settings["lamp_mode"] == "eco" for unit in units))
    # The Optoma cannot report its volume, which is unknown until it is set.
    await column(page, 1).get_by_role("slider").first.click()
    # Only "Ready at" has no value while a projector is on.
    await expect(page.get_by_text("Unknown")).to_have_count(len(demo.projectors))
    await page.get_by_text("Home Assistant", exact=True).click()  # drops the focus
    await camera("dashboard", height=750)

    for index, unit in enumerate(units):
        await column(page, index).locator("hui-button-card").first.click()
        await until(lambda unit=unit: "menu" in [r.value for r in unit.log])

    await button(column(page, 0), re.compile("^Projector On")).click()
    await expect(page.locator("more-info-media_player")).to_be_visible()
    await camera("media-player")


async def open_the_devices(page, camera, demo):
    for brand in demo.projectors:
        await page.goto(INTEGRATION_PAGE)
        await page.get_by_role("button", name=f"{brand} projector").click()
        await expect(page.get_by_text("Lamp hours", exact=True).first).to_be_visible()
        await camera(f"device-{brand}", height=2100)


async def open_the_options(page, camera, demo):
    async def configure(index):
        await page.goto(INTEGRATION_PAGE)
        await expect(button(page, "Configure")).to_have_count(4)
        await button(page, "Configure").nth(index).click()
        await expect(page.get_by_text("Wake with", exact=True).first).to_be_visible()

    await page.goto(INTEGRATION_PAGE)
    await expect(button(page, "Configure")).to_have_count(4)
    await camera("integration")
    await configure(3)
    await expect(page.get_by_text("Projector socket").first).to_be_visible()
    await camera("options-socket")

    # What is folded away survives a change to something else.
    folded = {"advanced": {"max_volume": 9}}
    await demo.api.set_options(demo.projectors["optoma"].entry_id, folded)
    await configure(1)  # the Optoma has the most
    await button(page, "Source codes").click()
    code = page.get_by_role("textbox", name="HDMI 1")
    await code.fill("one")
    await button(page, "Submit").click()
    await expect(page.get_by_text('HDMI 1: "one" is not a code').last).to_be_visible()
    await expect(code).to_have_value("one")
    await camera("options-source-codes", height=1200)
    await code.fill("1/7")
    await button(page, "Submit").click()
    await expect(page.get_by_text("Options successfully saved")).to_be_visible()

    await configure(1)
    await button(page, "Advanced").click()
    volume = page.get_by_role("spinbutton", name="Maximum volume")
    await expect(volume).to_have_value("9")
    await camera("options-advanced", height=1500)
    await button(page, "Source names").click()
    await expect(page.get_by_role("textbox", name="HDMI 1")).to_be_visible()
    await camera("options-source-names", height=1200)


async def open_the_actions(page, camera):
    for action in ("get_setting", "send_raw", "reset", "set_setting"):
        await page.goto(f"/config/tools/action?service={DOMAIN}.{action}")
        await expect(page.get_by_text(f"{DOMAIN}.{action}")).to_be_visible()
        await expect(button(page, "Add target")).to_be_visible()
        await camera(f"action-{action}")
    await page.locator("ha-selector-select ha-picker-field").click()
    await page.locator("ha-picker-combo-box input").fill("vertical_keyst")
    await expect(page.get_by_text("vertical_keystone", exact=True)).to_be_visible()
    await camera("action-search")


async def save_a_scene(page, camera, demo):
    """Save the projector on its socket as it shows a film, and bring that back."""
    projector = demo.projectors[ON_SOCKET]
    player = (await demo.api.entities())[projector.entry_id]["projector"]
    await page.goto("/config/scene/edit/new")
    await page.locator("ha-device-picker").click()
    await page.get_by_text("ViewSonic projector").click()
    await expect(page.get_by_text("Lamp mode")).to_be_visible()
    await camera("scene-editor", height=1200)
    await button(page, "Save").click()
    await page.get_by_role("textbox", name="Name").fill("Film")
    await button(page.locator("ha-dialog-scene-save"), "Save").click()
    await expect(page).not_to_have_url(re.compile("/new$"))
    await page.goto("/")

    unit = projector.unit
    await demo.api.call(player, "select_source", source="VGA 1")
    await demo.api.call(player, "turn_off")
    await until(lambda: unit.power == "off")
    await demo.api.call(SOCKET, "turn_off")
    await until(lambda: not unit.mains)
    await demo.api.call("scene.film", "turn_on")
    assert (unit.power, unit.settings["source"]) == ("on", "hdmi_2")
    assert not any(unit.settings[key] for key in ("mute", "blank", "freeze"))


async def add_a_projector(page, camera, port):
    await page.goto(INTEGRATION_PAGE)
    await button(page, "Add device").click()
    await expect(page.get_by_text("How is the projector connected?")).to_be_visible()
    await camera("flow-menu")
    await page.get_by_text("Network (LAN)").click()
    await expect(page.get_by_role("textbox", name="Host")).to_be_visible()
    await camera("flow-network")
    await button(page, "Close").click()
    await expect(page.get_by_role("dialog")).to_have_count(0)

    await button(page, "Add device").click()
    await page.get_by_text("Serial (RS-232)").click()
    picker = page.get_by_role("button", name="Serial port")
    await expect(picker).to_be_visible()
    await camera("flow-serial")
    await picker.click()
    await page.get_by_role("option", name="Enter manually").click()
    await page.get_by_role("textbox", name="Serial port").fill(port.path)

    port.unit.cut_mains()
    await button(page, "Next").click()
    await expect(page.get_by_text("Looking for the projector")).to_be_visible()
    await camera("flow-progress")
    await expect(page.get_by_text("nothing answers")).to_be_visible()
    await camera("flow-nothing-answers")

    port.unit.restore_mains()
    await button(page, "Next").click()
    await expect(page.get_by_text("Choose the profile")).to_be_visible()
    await camera("flow-model")
    await button(page, "Next").click()
    await expect(page.get_by_text("Which sources does it have?")).to_be_visible()
    await button(page, "Submit").click()
    finish = page.get_by_role("button", name="finish")
    await expect(finish).to_be_visible()
    await camera("flow-done")
    await finish.click()
    assert {record.kind for record in port.unit.log} <= {"power_query", "junk"}
