"""Movie night on each projector, seen from Home Assistant and from the emulator."""

import asyncio
from contextlib import suppress
from typing import Any

from .api import Api
from .configuration import SOCKET
from .errors import DemoError
from .instance import Demo, Projector
from .log import complaints

# No unit starts with any of these values.
_SOURCE, _LAMP_MODE, _VOLUME_LEVEL = "hdmi_2", "eco", 0.3
_SOURCE_AS_TYPED = "HDMI 2"
_PATIENCE = 20
_STORY_TIMEOUT = 120


async def check(demo: Demo) -> list[str]:
    """Print what is seen, shut Home Assistant down, and return what was wrong."""
    problems = []
    stories = [_Story(demo.api, projector) for projector in demo.projectors.values()]
    await asyncio.gather(*(story.run() for story in stories))
    for story in stories:
        print(story.title, *story.seen, sep="\n  ")
        if story.problem:
            problems.append(f"{story.title}: {story.problem}")
    await demo.core.stop()  # what it logs on the way down counts too
    return problems + [f"in the log: {record}" for record in complaints(demo.core.log)]


def _words(values: dict[str, Any]) -> str:
    return " ".join(f"{key}={value}" for key, value in values.items())


class _Story:
    def __init__(self, api: Api, projector: Projector) -> None:
        self._api = api
        self._unit = projector.unit
        self._entry_id = projector.entry_id
        self._on_socket = projector.on_socket
        self._entities: dict[str, str] = {}
        self.title = f"{self._unit.brand} on {projector.place}"
        self.seen: list[str] = []
        self.problem: str | None = None

    async def run(self) -> None:
        try:
            async with asyncio.timeout(_STORY_TIMEOUT):
                await self._play()
        except DemoError as error:
            self.problem = str(error)
        except TimeoutError:
            self.problem = f"an action had not returned after {_STORY_TIMEOUT} s"

    async def _play(self) -> None:
        call, unit = self._api.call, self._unit
        await self._expect_power("standby", "off", "off")
        if self._on_socket:
            await self._expect(
                "no mains", {"projector": "off", "socket": "off"}, {"mains": False}
            )
        player, lamp_mode = self._entities["projector"], self._entities["lamp_mode"]

        await call(player, "turn_on")
        if unit.power != "warming":
            raise DemoError(f"turn_on returned with the emulator {unit.power}")
        # No pause: the integration must hold these until the warm-up ends.
        results = await asyncio.gather(
            call(player, "select_source", source=_SOURCE_AS_TYPED),
            call(lamp_mode, "select_option", option=_LAMP_MODE),
            call(player, "volume_set", volume_level=_VOLUME_LEVEL),
            self._expect_power("turn_on", "on", "warming"),
            return_exceptions=True,
        )
        if error := next(filter(None, results), None):
            raise error
        _, loudest = unit.menu.limits("volume") or (0, 0)
        volume = round(_VOLUME_LEVEL * loudest)
        settings = {"source": _SOURCE, "lamp_mode": _LAMP_MODE, "volume": volume}
        shown = {"projector.source": _SOURCE, "projector.volume_level": _VOLUME_LEVEL}
        await self._expect(
            "settings",
            {"projector": "on", "power_state": "on", **settings, **shown},
            {"power": "on", **settings},
        )

        await call(player, "turn_off")
        await self._expect_power("turn_off", "off", "cooling")
        await self._expect_power("standby", "off", "off")
        if unit.hazards or unit.locked:
            raise DemoError(f"a real unit could have hung: {unit.hazards}")

    async def _expect_power(self, step: str, player: str, power: str) -> None:
        await self._expect(
            step, {"projector": player, "power_state": power}, {"power": power}
        )

    async def _expect(
        self, step: str, entities: dict[str, Any], emulator: dict[str, Any]
    ) -> None:
        """Wait until both sides show these values at the same moment."""
        clock = asyncio.get_running_loop().time
        deadline = clock() + _PATIENCE
        while True:
            self._entities = (await self._api.entities()).get(self._entry_id, {})
            self._entities["socket"] = SOCKET
            shown = {key: await self._shown(key) for key in entities}
            unit = self._unit
            values = {**unit.settings, "power": unit.power, "mains": unit.mains}
            held = {key: values[key] for key in emulator}
            if (agreed := (shown, held) == (entities, emulator)) or clock() > deadline:
                break
            await asyncio.sleep(0.25)
        self.seen.append(f"{step:9} entities: {_words(shown)}")
        self.seen.append(f"{'':9} emulator: {_words(held)}")
        if not agreed:
            raise DemoError(
                f"at {step}, expected entities {_words(entities)}"
                f" and emulator {_words(emulator)}"
            )

    async def _shown(self, name: str) -> Any:
        """Return the state for "key" or "key.attribute"; None if there is none."""
        key, _, attribute = name.partition(".")
        try:
            state = await self._api.state(self._entities[key])
        except KeyError, DemoError:
            return None
        if attribute:
            return state["attributes"].get(attribute)
        with suppress(ValueError):
            return round(float(state["state"]))
        return state["state"]
