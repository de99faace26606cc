"""Chromium, logged in to the demo."""

from contextlib import asynccontextmanager
from itertools import count
import os
from pathlib import Path
import shutil

from playwright.async_api import async_playwright, expect
import pytest

from projector_emulator.demo.instance import USERNAME

WIDTH, HEIGHT = 1360, 900
_NAMES = ("chromium", "chromium-browser", "google-chrome")
# Playwright turns the other background traffic off itself.
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def find_chromium():
    chosen = os.environ.get("CHROMIUM")
    names = (chosen,) if chosen else _NAMES
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    pytest.exit(
        f"Chromium was not found as {' or '.join(names)}. Install it (on Debian:"
        " apt-get install chromium), or set CHROMIUM to the program's path.",
        returncode=1,
    )


class Camera:
    """Saves numbered screenshots."""

    def __init__(self, page):
        self.prefix = ""  # keeps one test's screenshots apart from another's
        self._page = page
        self._numbers = count(1)
        self._folder = Path(os.environ.get("SCREENSHOTS") or "build/screenshots")

    async def __call__(self, name, height=HEIGHT):
        # The frontend scrolls inside the window, so a long page needs a tall one.
        await self._page.set_viewport_size({"width": WIDTH, "height": height})
        await self._page.wait_for_timeout(800)  # icons load, and dialogs slide in
        path = self._folder / f"{self.prefix}{next(self._numbers):02}-{name}.png"
        await self._page.screenshot(path=path)
        await self._page.set_viewport_size({"width": WIDTH, "height": HEIGHT})


@asynccontextmanager
async def logged_in(chromium, demo):
    """Yield a page and its camera, after doing what the demo tells a user to."""
    expect.set_options(timeout=40_000)
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=chromium, args=_FLAGS
        )
        page = await browser.new_page(
            base_url=demo.url,
            viewport={"width": WIDTH, "height": HEIGHT},
            locale="en-GB",
            # The frontend reloads the page when its worker takes over.
            service_workers="block",
        )
        camera = Camera(page)
        try:
            await page.goto("/")
            await page.locator("input[name=username]").fill(USERNAME)
            await page.locator("input[name=password]").fill(demo.password)
            await page.get_by_role("button", name="Log in").click()
            yield page, camera
        except Exception:
            await camera("failure")
            raise
        finally:
            await browser.close()
