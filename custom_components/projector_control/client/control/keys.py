"""What a key of the remote control does."""

from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ..engine.commands.calls import Calls
from ..engine.commands.series import Series
from ..engine.commands.taps import Tap
from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import Request
from ..vocabulary.profile import Profile
from ..vocabulary.settings import Action, Level, Toggle
from .key_names import key_meant_by
from .raw_commands import RawCommands

# The keys that stand for a setting. Where the unit has the setting, they change that,
# so that its value stays known and within the user's maximum.
_SETTINGS = {"volume_up": "volume", "volume_down": "volume", "mute": "mute"}


def built_in_key(typed: str, profile: Profile) -> str | None:
    """Return the key that a text would stand for without the owner's commands."""
    served = (key for key, it in _SETTINGS.items() if {key, it} & {*profile.settings})
    with suppress(InvalidInputError):
        return key_meant_by(typed, {*profile.keys, "power", *served})
    return None


@dataclass
class Keys:
    """The profile's keys, the owner's commands, and the keys that a setting serves."""

    calls: Calls
    raw: RawCommands
    owners_commands: Mapping[str, Request]

    @property
    def requests(self) -> Mapping[str, Request]:
        """The keys that have a command of their own."""
        return {**self.calls.knowledge.profile.keys, **self.owners_commands}

    def meant_by(self, typed: str) -> str:
        """Return the key that the user means."""
        served = filter(self._as_change, _SETTINGS)
        return key_meant_by(typed, {*self.requests, *served})

    async def tap(self, tap: Tap) -> None:
        """Press a key by itself."""
        if change := self._as_change(tap.key):
            await change(tap)
        else:
            with self.calls.series(tap) as series:
                await self._send(tap.key, series)

    async def press(self, key: str, series: Series) -> None:
        """Press the next key of a series."""
        if change := self._as_change(key):
            with series.aside():
                await change(None)
        else:
            await self._send(key, series)

    async def _send(self, key: str, series: Series) -> None:
        if key not in self.owners_commands:
            await self.calls.list_keys(series)  # which may change or remove this one
        requests = self.requests
        await self.raw.press(requests[key_meant_by(key, requests)], series)

    def _as_change(self, key: str) -> Callable[[Tap | None], Awaitable[None]] | None:
        """Return the change of a setting that the key stands for on this unit."""
        calls, knowledge = self.calls, self.calls.knowledge
        if key not in _SETTINGS:
            return None
        # A protocol that has no volume level may have an action for each step.
        name = next(filter(knowledge.has, (_SETTINGS[key], key)), "")
        match knowledge.profile.settings.get(name):
            case Level() as level:
                return partial(calls.nudge, level, up=key == "volume_up")
            case Toggle() as toggle:
                return partial(calls.flip, toggle)
            case Action() as action:
                return partial(calls.run, action)
        return None
