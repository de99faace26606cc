"""Which call has caused a change of the power or the source.

Core ties a state to a call for only 5 s, and only on the entity that was called.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.core import Context

from .client import PowerState

_TRANSITIONS = (PowerState.WARMING, PowerState.COOLING)


class Causes:
    """The contexts of the calls under way, and of the call behind the power state."""

    def __init__(self) -> None:
        self.of_power: Context | None = None
        # By the key of the setting that it is about, or the transition that it begins.
        self._calls: dict[str, Context | None] = {}

    @contextmanager
    def calling(self, about: str, context: Context | None) -> Iterator[None]:
        """Note a call for as long as it runs. Of two, the newer one counts."""
        self._calls[about] = context
        try:
            yield
        finally:
            if self._calls.get(about) is context:
                self._calls.pop(about, None)

    def of_setting(self, key: str) -> Context | None:
        """Return the context of the call that is busy with a setting."""
        return self._calls.get(key)

    def power_changed(self, before: PowerState | None, now: PowerState | None) -> None:
        """Follow the power. What has begun a transition is the cause of its end too."""
        if now is before:
            return
        if now is not None and now in _TRANSITIONS:
            self.of_power = self._calls.get(now)
        elif before not in _TRANSITIONS:
            self.of_power = None
