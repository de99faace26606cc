"""Build an automation in the real frontend, and watch the demo's own at work."""

import re

from playwright.async_api import expect

from projector_emulator.demo.instance import running_demo
from projector_emulator.demo.log import complaints

from .browser import find_chromium, logged_in
from .test_browser import button


async def test_movie_night_and_an_automation_of_ones_own():
    chromium = find_chromium()
    async with (
        running_demo(0, ["optoma"]) as demo,
        logged_in(chromium, demo) as (page, camera),
    ):
        camera.prefix = "room-"
        unit = demo.projectors["optoma"].unit
        await watch_movie_night(page, camera)
        await build_an_automation(page, camera)

        await page.goto("/")
        await expect(button(page, "Screen down On")).to_be_visible()
        assert unit.hazards == []
        unit.settings["source"] = "hdmi_2"
        await expect(button(page, "Screen down Off")).to_be_visible()
        assert not complaints(demo.core.log)


async def test_the_editor_counts_the_projectors_of_a_device_and_an_area():
    chromium = find_chromium()
    async with (
        running_demo(0, ["optoma", "pjlink"]) as demo,
        logged_in(chromium, demo) as (page, camera),
    ):
        command = demo.api.command
        area = (await command("config/area_registry/create", name="Hall"))["area_id"]
        devices = [
            device["id"]
            for device in await command("config/device_registry/list")
            if device["name"].endswith("projector")
        ]
        for it in devices:
            await command("config/device_registry/update", device_id=it, area_id=area)
        targets = {"device_id": devices[0]}, {"area_id": area}
        ready = {"trigger": "projector_control.became_ready"}
        config = {
            "alias": "Counted",
            "triggers": [ready | {"target": target} for target in targets],
            "conditions": [
                {"condition": "projector_control.is_ready", "target": targets[1]}
            ],
            "actions": [],
        }
        await demo.api.save_automation("counted", config)
        await expect(button(page, "Turn on").first).to_be_visible()
        await page.goto("/config/automation/edit/counted")
        await expect(page.get_by_text("(1)")).to_have_count(1)
        await expect(page.get_by_text("(2)")).to_have_count(2)
        await camera("counted-targets")


async def watch_movie_night(page, camera):
    await button(page, "Turn on").click()
    await expect(button(page, "Lights Dimmed")).to_be_visible()
    await camera("movie-night")
    await page.get_by_role("button", name=re.compile("On · HDMI 1")).click()
    await expect(page.locator(".media-title")).to_have_text("HDMI 1")
    await camera("dialog")
    await page.goto("/config/automation/edit/movie_night")
    await expect(page.get_by_text("Projector finished cooling").first).to_be_visible()
    await camera("movie-night-in-the-editor")


async def add(page, camera, kind, search, name):
    await button(page, f"Add {kind}").click()
    dialog = page.locator("add-automation-element-dialog")
    await dialog.get_by_role("textbox").fill(search)
    await expect(dialog.get_by_text(name).first).to_be_visible()
    await camera(f"add-{kind}")
    await dialog.get_by_text(name).first.click()


async def aim_at(page, name):
    await button(page, "Add target").click()
    await page.get_by_role("option", name=name).first.click()
    await expect(page.get_by_role("listbox")).to_have_count(0)


async def build_an_automation(page, camera):
    """When it goes to HDMI 2, and if it is ready, lift the screen."""
    await page.goto("/config/automation/edit/new")
    await add(page, camera, "trigger", "Projector", "Projector source changed")
    await aim_at(page, "Optoma projector Media player")
    await page.locator("ha-automation-trigger-platform ha-checkbox").last.click()
    await page.locator("ha-selector-state").last.click()
    await page.get_by_role("option", name="HDMI 2").click()
    await camera("trigger")
    await add(page, camera, "condition", "Projector", "Projector is ready")
    await aim_at(page, "Optoma projector Projector Control")
    await camera("condition")
    await add(
        page, camera, "action", "Turn off input boolean", "Turn off input boolean"
    )
    await aim_at(page, "Screen down")
    await button(page, "Save").first.click()
    await page.get_by_role("textbox", name="Name").fill("Mine")
    await button(page.locator("ha-dialog-automation-save"), "Save").click()
    await page.wait_for_url(re.compile(r"/edit/\d+"))
    await camera("saved")
