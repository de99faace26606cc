"""Watch a start, an outage and a stop on the dashboard of the real frontend."""

import re

from playwright.async_api import expect

from projector_emulator.demo.instance import running_demo
from projector_emulator.demo.log import complaints

from .browser import find_chromium, logged_in
from .test_browser import button, column, until


def tile(within, text):
    return within.get_by_role("button", name=re.compile(text)).first


async def test_a_start_an_outage_and_a_stop():
    chromium = find_chromium()
    async with (
        running_demo(0, ["pjlink", "dell"]) as demo,
        logged_in(chromium, demo) as (page, camera),
    ):
        camera.prefix = "power-"
        tiles, unit = column(page, 1), demo.projectors["dell"].unit
        unit.traits.warm_up = unit.traits.cool_down = 25

        await button(tiles, "Turn on").click()
        await tile(tiles, "Warming up").click()
        await expect(page.locator(".media-title")).to_have_text("Warming up…")
        await camera("warming-dialog")
        await page.keyboard.press("Escape")
        await expect(tile(tiles, "Ready at In")).to_be_visible()
        await camera("warming")
        await expect(tile(tiles, "On · HDMI")).to_be_visible()

        unit.faults.add("lose", times=None)
        await expect(tile(tiles, "Connection No answer")).to_be_visible()
        await camera("outage")
        unit.faults.clear()
        await expect(tile(tiles, "On · HDMI")).to_be_visible()

        await button(tiles, "Turn off").click()
        await until(lambda: unit.power == "cooling")
        await button(tiles, "Turn on").click()
        await expect(tile(tiles, "Starts when it has cooled")).to_be_visible()
        await camera("waiting")
        await button(tiles, "Turn off").click()
        await until(lambda: unit.power == "off")

        slider = tiles.get_by_role("group", name="Volume").get_by_role("slider")
        before = await slider.get_attribute("aria-valuenow")
        await slider.click(position={"x": 10, "y": 10})
        await expect(page.get_by_text('"Volume" failed').first).to_be_visible()
        await expect(slider).to_have_attribute("aria-valuenow", before)
        await camera("refused")
        assert unit.power == "off"
        assert not [line for line in complaints(demo.core.log) if "Volume" not in line]
