"""Triggers for what happens to a projector. The client decides what is a real event."""

from datetime import datetime
import logging
from typing import Any, ClassVar, cast, override

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import (
    ATTR_ENTITY_ID,
    CONF_DEVICE_ID,
    CONF_ENTITY_ID,
    CONF_FOR,
    CONF_MODEL,
    CONF_OPTIONS,
    CONF_PROTOCOL,
    CONF_TARGET,
)
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.translation import async_load_integrations
from homeassistant.helpers.trigger import (
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType
import probatio

from .client import BRANDS, SIGNAL, SOURCE, Event, EventKind, InvalidInputError
from .const import DOMAIN
from .coordinator import ProjectorCoordinator
from .errors import describe, translated
from .watching import TARGET, Watch, async_players

_LOGGER = logging.getLogger(__name__)

_FROM, _TO = "from", "to"
_SIGNAL_EVENTS = (
    EventKind.SIGNAL_LOST,
    EventKind.SIGNAL_FOUND,
    EventKind.SIGNAL_UNKNOWN,
)


class ProjectorTrigger(Trigger):
    """Fires for one kind of event of each projector in its target."""

    kind: ClassVar[EventKind]
    _fields: ClassVar[dict[Any, Any]] = {}
    _reads: ClassVar[tuple[str, ...]] = ()
    _run_action: TriggerActionRunner

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        schema = probatio.Schema(
            {
                probatio.Required(CONF_TARGET): TARGET,
                probatio.Required(CONF_OPTIONS, default={}): cls._fields,
            }
        )
        return cast(ConfigType, schema(config))

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._options = config.options or {}
        self._warned: set[str] = set()
        self._watch = Watch(
            hass,
            config.target or {},
            keys=self._reads,
            on_event=self._async_take,
            on_poll=self._async_warn,
        )

    @override
    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        self._run_action = run_action
        return await self._watch.async_setup()

    def _check(self, coordinator: ProjectorCoordinator) -> None:
        """Raise an `InvalidInputError` if it can never fire for this projector."""

    def _coordinator(self, entry_id: str) -> ProjectorCoordinator | None:
        entry = self._hass.config_entries.async_get_entry(entry_id)
        loaded = entry is not None and entry.state is ConfigEntryState.LOADED
        return entry.runtime_data if entry and loaded else None

    @callback
    def _async_warn(self, entry_id: str) -> None:
        """Log, once, what shows only when the projector has said what it has."""
        if entry_id in self._warned or not (coordinator := self._coordinator(entry_id)):
            return
        try:
            self._check(coordinator)
        except InvalidInputError as error:
            self._warned.add(entry_id)
            _LOGGER.warning(
                "A %s trigger cannot work as it is written for %s: %s",
                self.kind,
                coordinator.name,
                describe(error, SIGNAL if self._reads else SOURCE),
            )

    @callback
    def _async_take(self, entry_id: str, event: Event) -> None:
        if event.kind is self.kind:
            self._async_fire(entry_id, {})

    @callback
    def _async_fire(self, entry_id: str, variables: dict[str, Any]) -> None:
        if player := self._watch.players.get(entry_id):
            self._run_action(
                {ATTR_ENTITY_ID: player, **variables},
                f"{player} {self.kind.replace('_', ' ')}",
            )


class BecameReady(ProjectorTrigger):
    """Its warm-up is over."""

    kind = EventKind.BECAME_READY


class FinishedCooling(ProjectorTrigger):
    """Its cool-down is over."""

    kind = EventKind.FINISHED_COOLING


class SourceChanged(ProjectorTrigger):
    """It has gone from one known source to another."""

    kind = EventKind.SOURCE_CHANGED
    _fields: ClassVar = {
        probatio.Optional(end): probatio.All(cv.ensure_list, [cv.string])
        for end in (_FROM, _TO)
    }

    def _typed(self, end: str) -> list[str]:
        return [name for name in self._options.get(end, ()) if name.strip()]

    @override
    def _check(self, coordinator: ProjectorCoordinator) -> None:
        for name in (*self._typed(_FROM), *self._typed(_TO)):
            coordinator.sources.slug(name)

    @callback
    @override
    def _async_take(self, entry_id: str, event: Event) -> None:
        coordinator = self._coordinator(entry_id)
        if event.kind is not self.kind or coordinator is None:
            return
        sources = coordinator.sources
        ends = {_FROM: event.from_source, _TO: event.to_source}
        if all(
            not self._typed(end) or slug in map(sources.find, self._typed(end))
            for end, slug in ends.items()
        ):
            names = {f"{end}_source": sources.label(it) for end, it in ends.items()}
            self._async_fire(entry_id, names)


def _may_tell_signal(entry: ConfigEntry) -> bool:
    profile = BRANDS[entry.data[CONF_PROTOCOL]].profiles[entry.data[CONF_MODEL]]
    return SIGNAL in profile.settings


def _no_signal_report(entry: ConfigEntry) -> InvalidInputError:
    return InvalidInputError("cannot_tell_signal", projector=entry.title)


class SignalTrigger(ProjectorTrigger):
    """Its signal has come or gone, and perhaps stayed so for a time."""

    _fields: ClassVar = {probatio.Optional(CONF_FOR): cv.positive_time_period}
    _reads = (SIGNAL,)

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        """Refuse a trigger that can never fire. An area or a label may yet gain one."""
        config = await super().async_validate_config(hass, config)
        target = config[CONF_TARGET]
        entries = [
            hass.config_entries.async_get_known_entry(entry_id)
            for entry_id in async_players(hass, target)
        ]
        is_fixed = target.keys() <= {CONF_ENTITY_ID, CONF_DEVICE_ID}
        if is_fixed and entries and not any(map(_may_tell_signal, entries)):
            await async_load_integrations(hass, {DOMAIN})  # it may not be set up yet
            with translated(entries[0], SIGNAL):
                raise _no_signal_report(entries[0])
        return config

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._timers: dict[str, CALLBACK_TYPE] = {}  # by entry id

    @override
    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        stop_watching = await super().async_attach_runner(run_action)

        @callback
        def detach() -> None:
            stop_watching()
            while self._timers:
                self._timers.popitem()[1]()

        return detach

    @override
    def _check(self, coordinator: ProjectorCoordinator) -> None:
        entry = coordinator.config_entry
        if not _may_tell_signal(entry) or coordinator.projector.events.hides_signal:
            raise _no_signal_report(entry)

    @callback
    @override
    def _async_take(self, entry_id: str, event: Event) -> None:
        if event.kind in _SIGNAL_EVENTS and entry_id in self._timers:
            self._timers.pop(entry_id)()
        if event.kind is not self.kind:
            return
        duration = self._options.get(CONF_FOR)

        @callback
        def fire(now: datetime | None = None) -> None:
            self._timers.pop(entry_id, None)
            self._async_fire(entry_id, {CONF_FOR: duration})

        if duration:
            self._timers[entry_id] = async_call_later(self._hass, duration, fire)
        else:
            fire()


class SignalLost(SignalTrigger):
    """The picture has gone while it is on."""

    kind = EventKind.SIGNAL_LOST


class SignalFound(SignalTrigger):
    """A picture has come while it is on."""

    kind = EventKind.SIGNAL_FOUND


TRIGGERS: dict[str, type[Trigger]] = {
    trigger.kind.value: trigger
    for trigger in (
        BecameReady,
        FinishedCooling,
        SourceChanged,
        SignalLost,
        SignalFound,
    )
}


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers for projectors."""
    return TRIGGERS
