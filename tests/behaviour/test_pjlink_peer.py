"""An evening with the PJLink server of pjlink-advance, which another author wrote."""

import asyncio

from pjlink_advance.emulator import PJLinkEmulator
import pytest

from tests.rig import until


@pytest.mark.parametrize("password", [None, "JBMIAProjectorLink"])
@pytest.mark.parametrize(("pj_class", "source"), [(1, "digital_2"), (2, "HDMI 2")])
async def test_an_evening(add, pj_class, source, password):
    async with PJLinkEmulator(
        pj_class=pj_class,
        password=password,
        host="127.0.0.1",
        udp_port=None,
        transition_delay=20,
    ) as peer:
        rig = await add("pjlink", data={"port": peer.port, "password": password})
        states, state = rig.history("power_state"), peer.state
        await rig.call("turn_on")
        await rig.call("select_source", source=source)
        assert state.input.code == "32"
        await rig.shows("lamp_hours", "1200")
        await rig.call("volume_mute", is_volume_muted=True)
        assert (state.mute.video, state.mute.audio) == (False, True)
        await rig.call("turn_on", "blank")
        assert (state.mute.video, rig.state("problem")) == (True, "off")
        if pj_class == 2:
            await rig.call("volume_up")
            await rig.call("turn_on", "freeze")
            assert (state.speaker_volume, state.freeze) == (1, True)
            await rig.shows("source_resolution", "1920x1200")
            assert rig.attributes()["source_list"] == [
                "Computer",
                "HDMI1",
                "HDMI2",
                "LAN",
            ]
        else:
            assert [line for line in peer.received if line.startswith("%2")] == []
        peer.disconnect_all()
        await asyncio.sleep(1)
        await rig.call("turn_off")
        await until(lambda: states[-1] == "off", 30)
        assert states == ["off", "warming", "on", "cooling", "off"]
        assert peer.connections == 2
        await rig.hass.config_entries.async_unload(rig.entry.entry_id)
