"""A new owner of a BenQ and an Epson fits the lists to them, in the frontend."""

from playwright.async_api import expect

from projector_emulator import TcpPort, create
from projector_emulator.demo.instance import running_demo
from projector_emulator.demo.log import complaints

from .browser import find_chromium, logged_in
from .test_browser import INTEGRATION_PAGE, button, until


async def test_fitting_a_benq_and_an_epson():
    chromium = find_chromium()
    benq, epson = (create(brand, "future", power="on") for brand in ("benq", "epson"))
    benq.settings["color_mode"] = epson.settings["color_mode"] = "vivid_x"
    async with (
        TcpPort(benq, host="127.0.0.2") as benq_port,
        TcpPort(epson, host="127.0.0.3") as epson_port,
        running_demo(0, ["dell"]) as demo,
        logged_in(chromium, demo) as (page, camera),
    ):
        camera.prefix = "fit-"
        await expect(button(page, "Turn on")).to_be_visible()

        await add(page, benq_port)
        await expect(page.get_by_text("Which sources does it have?")).to_be_visible()
        for source in ("HDMI 1", "HDMI 2"):
            await page.get_by_text(source, exact=True).click()
        await camera("benq-sources")
        await button(page, "Submit").click()
        await page.get_by_role("button", name="finish").click()
        await until(lambda: any(it.key == "model_name" for it in benq.log))
        await add(page, epson_port)
        await page.get_by_role("button", name="finish").click()
        await until(lambda: any(it.key == "firmware" for it in epson.log))

        await open_options(page, "BenQ")
        await camera("benq-options")
        for title in ("Options to list", "Names for new options", "Advanced"):
            await page.get_by_text(title, exact=True).click()
        await page.get_by_role("textbox", name="code_vividx").fill("Vivid X")
        await page.get_by_role("spinbutton", name="Warm-up wait").fill("500")
        await button(page, "Submit").click()
        await expect(page.get_by_text("must be from 0 to 150").last).to_be_visible()
        await camera("benq-options-refused", 2600)
        await page.get_by_role("spinbutton", name="Warm-up wait").fill("12")
        await button(page, "Submit").click()
        await button(page, "Finish").click()
        await open_device(page, "BenQ")
        await expect(button(page, "Color mode Vivid X").first).to_be_visible()
        await camera("benq-device", 1500)

        await open_options(page, "Epson")
        for title in ("Lens position names", "Source codes"):
            await page.get_by_text(title, exact=True).click()
        await expect(page.get_by_text("reports now: 30.")).to_be_visible()
        await page.get_by_role("textbox", name="Memory 1", exact=True).first.fill(
            "Scope"
        )
        await camera("epson-options", 2200)
        await button(page, "Submit").click()
        await button(page, "Finish").click()
        await open_device(page, "Epson")
        await expect(page.get_by_text("Lens position").first).to_be_visible()
        await camera("epson-device", 2000)
        assert not complaints(demo.core.log)


async def add(page, port):
    """Go as far as past the question of the profile."""
    await page.goto(INTEGRATION_PAGE)
    await button(page, "Add device").click()
    await page.get_by_text("Network (LAN)").click()
    await page.get_by_role("textbox", name="Host").fill(f"{port.host}:{port.port}")
    await button(page, "Next").click()
    await expect(page.get_by_text("Choose the profile")).to_be_visible()
    await button(page, "Next").click()


def entry_of(page, brand):
    return page.locator("ha-config-entry-row").filter(has_text=brand)


async def open_options(page, brand):
    await page.goto(INTEGRATION_PAGE)
    await entry_of(page, brand).get_by_role("button", name="Configure").click()
    await expect(page.get_by_text("Projector options")).to_be_visible()


async def open_device(page, brand):
    await page.goto(INTEGRATION_PAGE)
    await entry_of(page, brand).locator("ha-config-entry-device-row").click()
    await expect(page.get_by_text("Device info")).to_be_visible()
