"""An owner corrects a colour mode and adds a command, in the frontend."""

from playwright.async_api import expect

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
        await page.locator("dialog-form").get_by_text("Color mode (reports").click()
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

        await demo.api.command(
            "call_service", domain="homeassistant", service="restart"
        )
        await demo.core._process.wait()  # noqa: SLF001
        unit.settings |= {"color_mode": "vivid", "freeze": False}
        unit.log.clear()
        await demo.core.start()
        await until(lambda: any(it.key == "color_mode" for it in unit.log))
        await page.goto("/")
        await page.locator("input[name=username]").fill("demo")
        await page.locator("input[name=password]").fill(demo.password)
        await button(page, "Log in").click()
        await expect(page.get_by_text("Lamp mode").first).to_be_visible()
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
    await button(dialog, "Save").or_(button(dialog, "Add")).click()
    await expect(dialog.get_by_role("textbox")).to_have_count(0)


async def use_both(page, unit):
    await open_device(page, "ViewSonic")
    await button(page, "Color mode").first.click()
    await page.get_by_role("menuitem", name="Standard").click()
    await until(lambda: any(it.raw == bytes.fromhex(STANDARD) for it in unit.log))
    row = page.locator("hui-button-entity-row").filter(has_text="Still picture")
    await button(row, "Press").click()
    await until(lambda: unit.settings["freeze"])
