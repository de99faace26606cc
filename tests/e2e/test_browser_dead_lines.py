"""A newcomer meets each kind of dead line, and an error in a long form."""

from playwright.async_api import expect

from projector_emulator.demo.instance import running_demo
from tests.dead_lines import on_a_cable, on_a_port
from tests.subnet import own_subnet

from .browser import find_chromium, logged_in
from .test_browser import INTEGRATION_PAGE, button
from .test_browser_fit import open_options


async def test_what_set_up_and_the_options_say():
    async with (
        running_demo(0, ["optoma"]) as demo,
        logged_in(find_chromium(), demo) as (page, camera),
    ):
        camera.prefix = "dead-"
        await expect(button(page, "Turn on")).to_be_visible()

        async def meet(name, place, words):
            await submit(page, place)
            await expect(page.get_by_text(words)).to_be_in_viewport()
            await camera(name)

        await open_options(page, "Optoma")
        await button(page, "Source codes").click()
        await page.get_by_role("textbox", name="HDMI 1").fill("one")
        await page.get_by_role("textbox", name="Wireless").scroll_into_view_if_needed()
        await button(page, "Submit").click()
        await expect(page.get_by_text('"one" is not a code').first).to_be_in_viewport()
        await camera("options")

        for kind, words in [
            ("silence", "nothing answers. Check the serial cable"),
            ("echo", "Look for a loopback plug"),
            ("noise", "garbled. Check the baud rate and parity"),
            ("shell", "Another kind of device"),
        ]:
            async with on_a_cable(kind) as place:
                await meet(f"cable-{kind}", place, words)
        with own_subnet() as subnet:
            host = str(subnet[7])
            await meet("no-open-port", {"host": host}, "has no open port")
            async with on_a_port("web server", host, 8000):
                await meet("web-server", {"host": host}, "A web server answers")
            for kind, words in [
                ("silence", "nothing answers. If this is a serial gateway"),
                ("echo", "turn its echo off"),
                ("noise", "garbled. If this is a serial gateway"),
            ]:
                async with on_a_port(kind, host) as place:
                    typed = {"host": "{host}:{port}".format_map(place)}
                    await meet(f"gateway-{kind}", typed, words)


async def submit(page, place):
    await page.goto(INTEGRATION_PAGE)
    await button(page, "Add device").click()
    if "host" in place:
        await page.get_by_text("Network (LAN)").click()
        await page.get_by_role("textbox", name="Host").fill(place["host"])
    else:
        await page.get_by_text("Serial (RS-232)").click()
        await page.get_by_role("button", name="Serial port").click()
        await page.get_by_role("option", name="Enter manually").click()
        await page.get_by_role("textbox", name="Serial port").fill(place["device"])
    await button(page, "Next").click()
