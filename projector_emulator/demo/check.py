"""Movie night on each projector, seen from Home Assistant and from the emulator."""

import asyncio
from contextlib import suppress
from typing import Any, NamedTuple

from .configuration import FAN, LIGHTS, PLAYER, SCREEN, SOCKET
from .errors import DemoError
from .instance import Demo, Projector
from .log import complaints
from .room import TELL_SIGNAL

# No unit starts with any of these values.
_SOURCE, _LAMP_MODE, _VOLUME_LEVEL = "hdmi_2", "eco", 0.3
_SOURCE_AS_TYPED = "HDMI 2"
# PJLink numbers its inputs by kind, and has no lamp mode or volume level.
_PJLINK_SOURCE, _PJLINK_SOURCE_NAME = "digital_2", "HDMI2"
_PATIENCE = 20
# Where a unit reports no cool-down, the integration assumes one of up to 90 s.
_COOLING_PATIENCE = 100
_STORY_TIMEOUT = 300
_HELPERS = {"socket": SOCKET, "screen": SCREEN, "lights": LIGHTS, "fan": FAN}


async def check(demo: Demo) -> list[str]:
    """Print what is seen, shut Home Assistant down, and return what was wrong."""
    problems = []
    stories = [_Story(demo, projector) for projector in demo.projectors.values()]
    await asyncio.gather(*(story.run() for story in stories))
    for story in stories:
        print(story.title, *story.seen, sep="\n  ")
        if story.problem:
            problems.append(f"{story.title}: {story.problem}")
    await demo.core.stop()  # what it logs on the way down counts too
    return problems + [f"in the log: {record}" for record in complaints(demo.core.log)]


def _words(values: dict[str, Any]) -> str:
    return " ".join(f"{key}={value}" for key, value in values.items())


class _Wish(NamedTuple):
    """An action, and what the entities and the emulator must show after it."""

    entity_id: str
    action: str
    data: dict[str, Any]
    shown: dict[str, Any]
    held: dict[str, Any]


class _Story:
    def __init__(self, demo: Demo, projector: Projector) -> None:
        self._api = demo.api
        self._in_room = projector is demo.in_room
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
        player = self._entities["projector"]
        wishes = self._wishes(player)

        await call(player, "turn_on")
        if unit.power != "warming":
            raise DemoError(f"turn_on returned with the emulator {unit.power}")
        # No pause: the integration must hold these until the warm-up ends.
        results = await asyncio.gather(
            *(call(wish.entity_id, wish.action, **wish.data) for wish in wishes),
            self._expect_power("turn_on", "on", "warming"),
            return_exceptions=True,
        )
        if error := next(filter(None, results), None):
            raise error
        shown, held = {"projector": "on", "power_state": "on"}, {"power": "on"}
        for wish in wishes:
            shown |= wish.shown
            held |= wish.held
        await self._expect("settings", shown, held)
        await self._expect_room("on", "Dimmed")
        if self._in_room and unit.brand in TELL_SIGNAL:
            await self._expect("signal", {"signal_present": "on"}, {"power": "on"})
            for action, lights in (("turn_off", "Bright"), ("turn_on", "Dimmed")):
                await call(PLAYER, action)
                await self._expect_room("on", lights)

        await call(player, "turn_off")
        await self._expect_power("turn_off", "off", "cooling")
        await self._expect_power("standby", "off", "off", _COOLING_PATIENCE)
        await self._expect_room("off", "Bright", _COOLING_PATIENCE)
        if unit.hazards or unit.locked:
            raise DemoError(f"a real unit could have hung: {unit.hazards}")

    def _wishes(self, player: str) -> list[_Wish]:
        """Return what is asked of the projector while it warms up."""

        def source(slug: str, name: str) -> _Wish:
            data = {"source": _SOURCE_AS_TYPED}
            shown = {"source": name, "projector.source": name}
            return _Wish(player, "select_source", data, shown, {"source": slug})

        if self._unit.brand == "pjlink":
            return [source(_PJLINK_SOURCE, _PJLINK_SOURCE_NAME)]
        # Their other entities wait until they have been on.
        if self._unit.brand in ("acer", "epson", "sony"):
            return [source(_SOURCE, _SOURCE)]
        _, loudest = self._unit.menu.limits("volume") or (0, 0)
        volume = {"volume": round(_VOLUME_LEVEL * loudest)}
        lamp_mode = {"lamp_mode": _LAMP_MODE}
        return [
            source(_SOURCE, _SOURCE),
            _Wish(
                self._entities["lamp_mode"],
                "select_option",
                {"option": _LAMP_MODE},
                lamp_mode,
                lamp_mode,
            ),
            _Wish(
                player,
                "volume_set",
                {"volume_level": _VOLUME_LEVEL},
                {**volume, "projector.volume_level": _VOLUME_LEVEL},
                volume,
            ),
        ]

    async def _expect_room(
        self, state: str, lights: str, patience: float = _PATIENCE
    ) -> None:
        """Wait for what the automation "Movie night" does."""
        if self._in_room:
            room = {"screen": state, "fan": state, "lights": lights}
            await self._expect("room", room, {"power": state}, patience)

    async def _expect_power(
        self, step: str, player: str, power: str, patience: float = _PATIENCE
    ) -> None:
        await self._expect(
            step,
            {"projector": player, "power_state": power},
            {"power": power},
            patience,
        )

    async def _expect(
        self,
        step: str,
        entities: dict[str, Any],
        emulator: dict[str, Any],
        patience: float = _PATIENCE,
    ) -> None:
        """Wait until both sides show these values at the same moment."""
        clock = asyncio.get_running_loop().time
        deadline = clock() + patience
        while True:
            self._entities = (await self._api.entities()).get(self._entry_id, {})
            self._entities |= _HELPERS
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
