"""The diagnostics download: complete, private, and playable."""

import asyncio
import json
import logging

from homeassistant.helpers.json import ExtendedJSONEncoder
import pytest

from custom_components.projector_control.diagnostics import (
    async_get_config_entry_diagnostics,
)
from projector_emulator import load_replay
from tests.rig import BRANDS, LINKS, fails


async def download(rig):
    data = await async_get_config_entry_diagnostics(rig.hass, rig.entry)
    return json.dumps({"data": data}, cls=ExtendedJSONEncoder, indent=2)


def spellings(*secrets):
    return [s for text in secrets for s in (text, text.encode().hex(" ").upper())]


async def test_what_it_holds(add):
    rig = await add()
    await asyncio.sleep(150)
    data = json.loads(await download(rig))["data"]

    assert data["profile"] == {"protocol": "viewsonic", "model": "generic"}
    assert (data["power"], data["gap"], data["failure"]) == ("on", 0.1, None)
    assert "contrast" in data["learned"]["answered"]
    assert data["counters"]["sent"] > len(data["trace"]) == 200
    assert len(data["error_status"]) >= 20
    row = next(
        r for r in data["trace"] if r["sent"] == "07 14 00 05 00 34 00 00 13 01 61"
    )
    assert (row["received"], row["ms"], row["outcome"]) == (
        "05 14 00 03 00 00 00 03 1A",
        20,
        "value",
    )


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("delay", [None, 3.1, 4, 8])
async def test_nothing_private_is_in_it_or_in_the_log(add, caplog, link, delay):
    caplog.set_level(logging.DEBUG, "custom_components")
    rig = await add(
        "optoma",
        link=link,
        power="off",
        pin="4711",
        console=True,
        options={"pin": "4711"},
    )
    rig.unit.settings["serial_number"] = "Q7SECRET42"
    if delay:
        rig.unit.faults.add("late", key="serial_number", delay=delay, times=None)
    await rig.call("turn_on")
    await asyncio.sleep(60)
    await rig.set("security", "on")
    if not delay:
        assert await rig.get("serial_number") == "Q7SECRET42"
        await rig.action("send_raw", command="353 1")
    assert rig.sent("read", key="serial_number")
    text = await download(rig)
    await rig.port.close()
    await rig.shows("projector", "unavailable", within=30)

    log = "\n".join(
        r.getMessage() for r in caplog.records if r.name.startswith("custom_components")
    )
    place = rig.entry.data.get("host") or rig.entry.data["device"]
    for secret in spellings("~4711", '"4711"', "SECRET", place):
        assert secret not in text
        assert secret not in log
    assert "7E 30 30 31 32 34 20 31 0D" in text
    assert "7E 30 30 31 32 34 20 31 0D" in log


async def test_a_key_in_the_ports_url_is_never_shown(add, caplog):
    caplog.set_level(logging.DEBUG, "custom_components")
    url = "nonsense://127.0.0.1/?key=SECRET"
    rig = await add(link="serial", data={"device": url}, wait=False)
    with fails("invalid_address") as caught:
        await rig.call("turn_on")
    await rig.shows("projector", "unavailable")
    assert "invalid_address" in (text := await download(rig))
    log = [
        caplog.handler.format(r)
        for r in caplog.records
        if r.name.startswith("custom_components")
    ]
    assert log
    assert "SECRET" not in "".join([text, str(caught.value), *log])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("brand", "model"), BRANDS)
async def test_a_download_plays_back_as_the_same_projector(
    add, tmp_path, brand, model, encoding
):
    rig = await add(brand, model, unsupported={"projection"}, wait=False)
    rig.unit.settings.update(
        source="vga_1", lamp_hours=3257, brightness=7, color_mode=99
    )
    await asyncio.sleep(300)
    path = tmp_path / "diagnostics.json"
    path.write_text(await download(rig), encoding=encoding, newline="\r\n")

    replayed = await add(brand, model, unit=load_replay(path))
    states = {key: rig.state(key) for key, e in rig.entities.items() if not e.disabled}
    assert replayed.entities.keys() == rig.entities.keys()
    assert {key: replayed.state(key) for key in states} == states
    assert (states["lamp_hours"], states["color_mode"]) == (
        "3257",
        "code_99" if brand == "optoma" else "code_63",
    )


@pytest.mark.parametrize("brand", ["viewsonic", "optoma"])
async def test_a_doubled_serial_number_stays_private(add, brand):
    rig = await add(brand)
    rig.unit.settings["serial_number"] = "Q7SECRET42"
    rig.unit.faults.add("double", key="serial_number", pause=0.15)
    assert await rig.get("serial_number") == "Q7SECRET42"
    await asyncio.sleep(2)
    text = await download(rig)
    assert [secret for secret in spellings("SECRET") if secret in text] == []
