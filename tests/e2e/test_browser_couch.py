"""A source by voice, a scene, a backup, and everything off at a set time."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
import re

from playwright.async_api import expect

from projector_emulator.demo.configuration import DOMAIN
from projector_emulator.demo.instance import running_demo
from projector_emulator.demo.log import complaints

from .browser import find_chromium, logged_in
from .test_browser import button, until

BLUEPRINTS = Path(__file__).parents[2] / "blueprints/automation"


async def test_from_the_couch():
    chromium = find_chromium()
    async with (
        running_demo(0, ["sony", "epson"]) as demo,
        logged_in(chromium, demo) as (page, camera),
    ):
        camera.prefix = "couch-"
        await expect(button(page, "Turn on").first).to_be_visible()
        await ask_assist(page, camera, demo)
        await activate_a_scene(page, camera, demo)
        await back_up(page, camera, demo)
        assert not complaints(demo.core.log)
        await turn_all_off(page, camera, demo)


async def entities_of(demo, brand):
    return (await demo.api.entities())[demo.projectors[brand].entry_id]


async def use_blueprint(page, camera, demo, name, **inputs):
    path = f"{DOMAIN}/{name}.yaml"
    text = (BLUEPRINTS / path).read_text()
    await demo.api.command(
        "blueprint/save", domain="automation", path=path, yaml=text, allow_override=True
    )
    blueprint = {"path": path, "input": inputs}
    await demo.api.save_automation(name, {"alias": name, "use_blueprint": blueprint})
    await page.goto(f"/config/automation/edit/{name}")
    await expect(page.locator("ha-selector").first).to_be_visible()
    await camera(name, height=1300)


async def ask_assist(page, camera, demo):
    unit = demo.projectors["sony"].unit
    player = (await entities_of(demo, "sony"))["projector"]
    await use_blueprint(page, camera, demo, "source_by_voice", projector=player)
    await page.goto("/")
    await expect(button(page, "Turn on").first).to_be_visible()
    await page.keyboard.press("a")  # opens Assist

    async def say(sentence, answer):
        field = page.locator("ha-assist-chat").get_by_role("textbox")
        await field.fill(sentence)
        await field.press("Enter")
        await expect(page.get_by_text(answer)).to_be_visible()

    await say("Switch the projector to HDMI two.", "once it has warmed up")
    await until(lambda: unit.settings["source"] == "hdmi_2")
    await page.wait_for_timeout(3000)  # until it shows as ready
    await say("change projector input to hdmi 1", "Switched to hdmi 1")
    assert unit.settings["source"] == "hdmi_1"
    await say("switch the projector to the toaster", "no source called the toaster")
    await camera("assist")


async def activate_a_scene(page, camera, demo):
    while not {"lamp_mode", "color_mode"} <= (await entities_of(demo, "sony")).keys():
        await page.wait_for_timeout(500)  # they come once it has answered them
    unit, entities = demo.projectors["sony"].unit, await entities_of(demo, "sony")
    states = {
        entities["lamp_mode"]: "eco",
        entities["color_mode"]: "game",
        entities["projector"]: {"state": "on", "source": "hdmi_2"},
    }
    scene = {"name": "Night", "entities": states}
    await demo.api.save_automation("night", scene, domain="scene")
    unit.log.clear()
    await page.goto("/?more-info-entity-id=scene.night")
    await page.get_by_role("button", name="Activate").first.click()
    await until(lambda: unit.settings["lamp_mode"] == "eco")
    written = [it.key for it in unit.log if it.kind == "write" and it.accepted]
    assert written == ["source", "color_mode", "lamp_mode"]
    await camera("scene")


async def back_up(page, camera, demo):
    await page.goto(f"/config/tools/action?service={DOMAIN}.get_settings")
    await button(page, "Add target").click()
    await page.get_by_role("option", name="Sony projector").first.click()
    await button(page, "Perform action").click()
    await expect(page.get_by_text("color_mode")).to_be_visible()
    await camera("get-settings", height=1400)
    await page.goto(f"/config/tools/action?service={DOMAIN}.apply_settings")
    await expect(page.get_by_text("Apply settings").first).to_be_visible()
    await camera("apply-settings")


async def turn_all_off(page, camera, demo):
    label = await demo.api.command("config/label_registry/create", name="Evening")
    for brand in demo.projectors:
        player = (await entities_of(demo, brand))["projector"]
        await demo.api.command(
            "config/entity_registry/update",
            entity_id=player,
            labels=[label["label_id"]],
        )
        await demo.api.call(player, "turn_on")
    stubborn = demo.projectors["epson"].unit
    await until(lambda: stubborn.power == "on")
    stubborn.faults.add("refuse", request="power_off", times=None)
    await demo.api.command("config/core/update", time_zone="UTC")
    await use_blueprint(
        page,
        camera,
        demo,
        "off_at_a_time",
        projectors={"label_id": label["label_id"]},
        at=f"{datetime.now(UTC) + timedelta(seconds=10):%H:%M:%S}",
        check_after={"seconds": 5},
    )
    await page.locator("#sidebar-notifications").click()
    report = page.get_by_text(re.compile("^Still on: Epson projector.$"))
    await expect(report).to_be_visible(timeout=120_000)
    assert demo.projectors["sony"].unit.power != "on"
    await camera("report")
