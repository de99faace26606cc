"""Triggers for what happens to a projector. Each is a step of one attribute."""

import asyncio
import logging
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import (
    ATTR_ENTITY_ID,
    CONF_DEVICE_ID,
    CONF_ENTITY_ID,
    CONF_MODEL,
    CONF_OPTIONS,
    CONF_PROTOCOL,
    CONF_TARGET,
)
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, State, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.helpers.trigger import (
    ENTITY_STATE_TRIGGER_SCHEMA_WITH_BEHAVIOR,
    EntityTransitionTriggerBase,
    EntityTriggerBase,
    NotTriggeredReasonReporter,
    Trigger,
    TriggerActionRunner,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType
import probatio

from .client import BRANDS, SIGNAL, SOURCE, InvalidInputError, PowerState
from .coordinator import ProjectorCoordinator
from .errors import async_translate_early, describe
from .loadable import why_not_loadable
from .option_lists import OptionList
from .watching import (
    ATTR_LAST_SOURCE,
    ATTR_POWER_STATE,
    ATTR_SIGNAL,
    Watch,
    entry_of,
    player_of,
    to_watch,
    watched,
    with_target,
)

_LOGGER = logging.getLogger(__name__)

_FROM, _TO = "from", "to"


class ProjectorTrigger(EntityTriggerBase):
    """Keeps core's trigger to projectors, and has them polled while it is attached."""

    _reads: ClassVar[tuple[str, ...]] = ()

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        return with_target(await super().async_validate_config(hass, config))

    @override
    def entity_filter(self, entities: set[str]) -> set[str]:
        return to_watch(self._hass, self._target, entities)

    @override
    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        warned: set[str] = set()

        @callback
        def warn(coordinator: ProjectorCoordinator) -> None:
            """Log, once, what shows only when the projector has said what it has."""
            if (entry := coordinator.config_entry).entry_id in warned:
                return
            try:
                self._check(coordinator)
            except InvalidInputError as error:
                warned.add(entry.entry_id)
                why = describe(error, SIGNAL if self._reads else SOURCE)
                _LOGGER.warning("A trigger cannot work for %s: %s", entry.title, why)

        @callback
        def run(
            extra_trigger_payload: dict[str, Any],
            description: str,
            context: Context | None = None,
        ) -> asyncio.Task[Any]:
            payload = extra_trigger_payload | self._variables(extra_trigger_payload)
            return run_action(payload, description, context)

        detach = await super().async_attach_runner(run, did_not_trigger)
        unwatch = await Watch(self._hass, self._target, self._reads, warn).async_setup()

        @callback
        def stop() -> None:
            detach()
            unwatch()

        return stop

    def _check(self, coordinator: ProjectorCoordinator) -> None:
        """Raise an `InvalidInputError` if it can never fire for this projector."""

    def _variables(self, payload: dict[str, Any]) -> dict[str, Any]:
        """Return what the actions get, besides or in place of what core gives."""
        player = player_of(self._hass, payload[ATTR_ENTITY_ID])
        return {ATTR_ENTITY_ID: player.entity_id} if player else {}


class BecameReady(ProjectorTrigger, EntityTransitionTriggerBase):
    """Its warm-up is over."""

    _domain_specs = watched(ATTR_POWER_STATE)
    _from_states, _to_states = {PowerState.WARMING}, {PowerState.ON}


class FinishedCooling(ProjectorTrigger, EntityTransitionTriggerBase):
    """Its cool-down is over."""

    _domain_specs = watched(ATTR_POWER_STATE)
    _from_states, _to_states = {PowerState.COOLING}, {PowerState.OFF}


class SourceChanged(ProjectorTrigger):
    """It has gone from one known source to another."""

    _domain_specs = watched(ATTR_LAST_SOURCE)
    _schema = ENTITY_STATE_TRIGGER_SCHEMA_WITH_BEHAVIOR.extend(
        {
            probatio.Required(CONF_OPTIONS, default={}): {
                probatio.Optional(end): probatio.All(cv.ensure_list, [cv.string])
                for end in (_FROM, _TO)
            }
        }
    )

    @override
    def is_valid_state(
        self, state: State, report_not_triggered: NotTriggeredReasonReporter
    ) -> bool:
        """Whether it shows a source that it may go to. `for` ends when it does not."""
        source, wanted = self._get_tracked_value(state), self._slugs(_TO, state)
        return (
            state.attributes.get(ATTR_POWER_STATE) == PowerState.ON
            and source is not None
            and (source in wanted if wanted else {source} != self._slugs(_FROM, state))
        )

    @override
    def is_valid_transition(self, from_state: State, to_state: State) -> bool:
        left, wanted = self._get_tracked_value(from_state), self._slugs(_FROM, to_state)
        has_changed = left not in (None, self._get_tracked_value(to_state))
        return has_changed and (not wanted or left in wanted)

    def _typed(self, end: str) -> list[str]:
        return [name for name in self._options.get(end, ()) if name.strip()]

    def _sources(self, state: State) -> OptionList | None:
        if player_of(self._hass, state.entity_id) is None:  # it has just been removed
            return None
        entry = entry_of(self._hass, state.entity_id)
        is_loaded = entry.state is ConfigEntryState.LOADED
        return entry.runtime_data.sources if is_loaded else None

    def _slugs(self, end: str, state: State) -> set[str | None]:
        sources = self._sources(state)
        return {sources.find(name) if sources else name for name in self._typed(end)}

    @override
    def _check(self, coordinator: ProjectorCoordinator) -> None:
        for name in (*self._typed(_FROM), *self._typed(_TO)):
            coordinator.sources.slug(name)

    @override
    def _variables(self, payload: dict[str, Any]) -> dict[str, Any]:
        variables = super()._variables(payload)
        for end in (_FROM, _TO):
            state = payload[f"{end}_state"]
            sources, slug = self._sources(state), self._get_tracked_value(state)
            variables[f"{end}_source"] = sources.label(slug) if sources else slug
        return variables


def _lacks_signal(entry: ConfigEntry) -> bool:
    if why_not_loadable(entry):  # so its profile may be unknown
        return False
    profile = BRANDS[entry.data[CONF_PROTOCOL]].profiles[entry.data[CONF_MODEL]]
    return SIGNAL not in profile.settings


def _no_signal_report(entry: ConfigEntry) -> InvalidInputError:
    return InvalidInputError("cannot_tell_signal", projector=entry.title)


class SignalTrigger(ProjectorTrigger, EntityTransitionTriggerBase):
    """Its signal has come or gone."""

    _domain_specs = watched(ATTR_SIGNAL)
    _reads = (SIGNAL,)

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        """Refuse a trigger that can never fire. An area or a label may yet gain one."""
        config = await super().async_validate_config(hass, config)
        target = config[CONF_TARGET]
        found = async_extract_referenced_entity_ids(hass, TargetSelection(target))
        reached = found.referenced | found.indirectly_referenced
        entries = [entry_of(hass, it) for it in to_watch(hass, target, reached)]
        is_fixed = target.keys() <= {CONF_ENTITY_ID, CONF_DEVICE_ID}
        if is_fixed and entries and all(map(_lacks_signal, entries)):
            error = _no_signal_report(entries[0])
            raise await async_translate_early(hass, error, entries[0], SIGNAL)
        return config

    @override
    def _should_include(self, state: State) -> bool:
        """Leave out of "all" and "first" a projector that is off, or cannot tell."""
        return self._get_tracked_value(state) is not None

    @override
    def _check(self, coordinator: ProjectorCoordinator) -> None:
        entry = coordinator.config_entry
        if _lacks_signal(entry) or coordinator.projector.picture.hides_signal:
            raise _no_signal_report(entry)


class SignalLost(SignalTrigger):
    """The picture has gone while it is on."""

    _from_states, _to_states = {True}, {False}


class SignalFound(SignalTrigger):
    """A picture has come while it is on."""

    _from_states, _to_states = {False}, {True}


TRIGGERS: dict[str, type[Trigger]] = {
    "became_ready": BecameReady,
    "finished_cooling": FinishedCooling,
    "source_changed": SourceChanged,
    "signal_lost": SignalLost,
    "signal_found": SignalFound,
}


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers for projectors."""
    return TRIGGERS
