"""An owner corrects a colour mode and adds a command, in the frontend."""

import asyncio
from contextlib import suppress

from playwright.async_api import expect

from projector_emulator.demo.errors import DemoError
from projector_emulator.demo.instance import running_demo
from projector_emulator.demo.log import complaints

from .browser import find_chromium, logged_in
from .test_browser import button, until
from .test_browser_fit import open_device, open_options

FREEZE = "06 14 00 04 00 34 13 00 01"  # without its checksum, 60
STANDARD = "06 14 00 04 00 34 12 0B 01 6A"  # on a PX747-4K


async def test_a_code_and_a_command_outlast_a_restart():
    chromium = find_chromium()
    async with (
        running_demo(0, ["viewsonic"]) as demo,
        logged_in(chromium, demo) as (page, camera),
    ):
        camera.prefix = "own-"
        unit = demo.projectors["viewsonic"].unit
        await button(page, "Turn on").click()
        await until(lambda: any(it.key == "firmware" for it in unit.log))

        await open_options(page, "ViewSonic")
        codes, commands = (page.locator("ha-selector-object").nth(n) for n in (0, 1))
        await button(codes, "Add").click()
        await page.locator("dialog-form ha-selector-select").click()
        await camera("settings")
        await page.get_by_text("Color mode (reports").last.click()
        await save_row(page, Option="Standard", Code="01")
        await button(commands, "Add").click()
        await save_row(page, Name="Still picture", Command=f"{FREEZE} 61")
        await button(page, "Submit").click()
        await expect(page.get_by_text("would be 60").first).to_be_visible()
        await camera("refused", 1500)
        await button(commands, "Edit").click()
        await save_row(page, Command=FREEZE)
        await button(page, "Submit").click()
        await button(page, "Finish").click()
        await use_both(page, unit)
        await camera("device", 1700)

        restarts = asyncio.create_task(demo.core.wait())
        with suppress(DemoError):  # it may close the connection before it answers
            await demo.api.command(
                "call_service", domain="homeassistant", service="restart"
            )
        unit.settings |= {"color_mode": "vivid", "freeze": False}
        await asyncio.sleep(5)
        unit.log.clear()
        await until(lambda: unit.log)
        await until(lambda: any(it.key == "firmware" for it in unit.log))
        restarts.cancel()
        await use_both(page, unit)
        await camera("device-after-restart", 1700)
        await open_options(page, "ViewSonic")
        await expect(page.get_by_text("Still picture")).to_be_visible()
        await camera("options-after-restart", 1500)
        assert not complaints(demo.core.log)


async def save_row(page, **texts):
    dialog = page.locator("dialog-form")
    for name, text in texts.items():
        await dialog.get_by_role("textbox", name=name).fill(text)
    await dialog.locator("ha-button[slot=primaryAction]").click()
    await expect(dialog.get_by_role("textbox")).to_have_count(0)


async def use_both(page, unit):
    await open_device(page, "ViewSonic")
    modes = page.locator("hui-select-entity-row").filter(has_text="Color mode")
    await modes.locator("ha-select").click()
    await modes.get_by_text("Standard", exact=True).last.click()
    await until(lambda: any(it.raw == bytes.fromhex(STANDARD) for it in unit.log))
    row = page.locator("hui-button-entity-row").filter(has_text="Still picture")
    await row.locator("ha-button").click()
    await until(lambda: unit.settings["freeze"])
