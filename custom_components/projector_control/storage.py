"""Keep what was learned about a projector across restarts."""

from enum import Enum, auto
import math
from typing import NotRequired, TypedDict

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL, CONF_PROTOCOL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.storage import Store

from .client import CORE_KEYS, IDENTITY_KEYS, Projector, Stored
from .const import DOMAIN
from .option_lists import chosen_in
from .shapes import Shape, async_load_sound, warn_of_damage

STORAGE_VERSION = 1
# What cannot be read again is saved soon. Readings change often, and can wait.
_SOON, _EVENTUALLY = 5, 900


_SERIAL_NUMBER = "serial_number"


class StoredUnit(TypedDict, total=False):
    """Which unit an entry stands for. `Unit` and `Suspicion` explain the fields."""

    marks: dict[str, str]
    host_mac: str
    aliases: list[str]
    stranger_marks: dict[str, str]
    stranger_lease: list[str]  # a MAC address and an IP address


class _Saved(Stored):
    profile: str
    standby_losses: int
    unit: NotRequired[StoredUnit]
    # The user's narrowed lists when the `codes` were saved.
    chosen: NotRequired[dict[str, list[str]]]


# Each field of the file, in the notation of `shapes`. What does not fit is forgotten.
_FIELDS: Shape = {
    "profile": str,
    "standby_losses": int,
    "answered": [str],
    "ranges": {str: (int, int)},
    "values": {str: object},  # each is judged by its setting
    "reported": {str: [str]},
    "lacking": [str],
    "faults": [str],
    "codes": {str: [int | str]},
    "pending": [(str, bool | int | str | None, float)],
    "chosen": {str: [str]},
    "unit": {
        "marks": {str: str},
        "host_mac": str,
        "aliases": [str],
        "stranger_marks": {str: str},
        "stranger_lease": (str, str),
    },
}


class Forget(Enum):
    """How much of what was learned may be untrue of the unit that is there now."""

    NOTHING = auto()
    WHO_IT_IS = auto()  # its names and numbers, and what it has said that it lacks
    READINGS = auto()  # also its values and ranges, but its entities go on working
    EVERYTHING = auto()


def _store(hass: HomeAssistant, entry: ConfigEntry) -> Store[_Saved]:
    return Store(hass, STORAGE_VERSION, f"{DOMAIN}.{entry.entry_id}")


async def async_remove_store(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete an entry's file."""
    await _store(hass, entry).async_remove()


class Memory:
    """One entry's file."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, projector: Projector
    ) -> None:
        self.standby_losses = 0  # only earlier releases count these
        self.unit: StoredUnit = {}
        self._hass = hass
        self._entry = entry
        self._projector = projector
        self._store = _store(hass, entry)
        self._profile = f"{entry.data[CONF_PROTOCOL]}/{entry.data[CONF_MODEL]}"
        self._chosen = chosen_in(entry.options)
        self._essence: object = None
        self._due = math.inf

    async def async_load(self) -> None:
        """Hand the saved knowledge to the projector, without what is damaged."""
        damaged: list[str] = []
        if (found := await async_load_sound(self._store, _FIELDS, damaged)) is not None:
            await self._async_restore(found, damaged)
        warn_of_damage(self._entry.title, damaged)

    async def _async_restore(self, found: _Saved, damaged: list[str]) -> None:
        knowledge = self._projector.knowledge
        # A field that is damaged, or newer than the file, starts empty.
        saved = self._export() | found
        if saved["profile"] == self._profile:
            self.standby_losses = saved["standby_losses"]
            damaged += [f"values/{key}" for key in knowledge.restore(saved)]
            self._forget_codes_left_out(found.get("chosen", {}))
            # An older file has no marks, but may have the serial number.
            number = knowledge.values.get(_SERIAL_NUMBER)
            older: StoredUnit = (
                {"marks": {_SERIAL_NUMBER: str(number)}} if number else {}
            )
            self.unit = saved.get("unit", older)
            return
        self._keep_only_entities(saved["answered"])
        self._disable_doubtful()
        await self.async_save()

    def _forget_codes_left_out(self, chosen_before: dict[str, list[str]]) -> None:
        """Forget the learned codes that the user has just left out of a list."""
        for key, slugs in self._chosen.items():
            if slugs != chosen_before.get(key):
                self._projector.knowledge.forget_codes(key, keeping=slugs)

    async def async_forget(self, what: Forget) -> None:
        """Drop some of what has just been loaded."""
        knowledge = self._projector.knowledge
        kept = knowledge.export()
        match what:
            case Forget.WHO_IT_IS:
                kept["lacking"] = []
                for key in IDENTITY_KEYS:
                    kept["values"].pop(key, None)
                knowledge.restore(kept)
            case Forget.READINGS:
                self._keep_only_entities(kept["answered"])
            case Forget.EVERYTHING:
                self.async_forget_everything()
        await self.async_save()

    @callback
    def async_forget_everything(self) -> None:
        """Begin as with a new projector."""
        self.standby_losses = 0
        self._projector.forget()

    def _keep_only_entities(self, answered: list[str]) -> None:
        self._projector.forget()
        rows = self._projector.profile.settings
        describing = {key for key, row in rows.items() if row.describes}
        kept = sorted(set(answered) - {*CORE_KEYS, *IDENTITY_KEYS, *describing})
        self._projector.knowledge.restore(
            {"answered": kept, "ranges": {}, "values": {}}
        )

    @callback
    def async_changed(self) -> None:
        """Schedule a save."""
        knowledge = self._projector.knowledge
        assumed = {
            key: value
            for key, value in knowledge.values.items()
            if key not in knowledge.answered
        }
        learned = len(knowledge.answered), knowledge.new_codes.export()
        essence = learned, assumed, knowledge.faults, self.standby_losses, self.unit
        delay = _EVENTUALLY if essence == self._essence else _SOON
        self._essence = essence
        if (due := self._hass.loop.time() + delay) < self._due:
            self._due = due
            self._store.async_delay_save(self._export, delay)

    async def async_save(self) -> None:
        """Save now."""
        await self._store.async_save(self._export())

    def _export(self) -> _Saved:
        self._due = math.inf
        saved: _Saved = {
            "profile": self._profile,
            "standby_losses": self.standby_losses,
            "unit": self.unit,
            "chosen": self._chosen,
            **self._projector.knowledge.export(),
        }
        # If it were missing, the serial number would count as a mark unconfirmed.
        if not self.unit and _SERIAL_NUMBER not in saved["values"]:
            del saved["unit"]
        if "codes" not in saved:
            del saved["chosen"]
        return saved

    def _disable_doubtful(self) -> None:
        """Keep an entity enabled for the old model from polling a doubtful row."""
        registry, entry_id = er.async_get(self._hass), self._entry.entry_id
        doubtful = {
            f"{entry_id}_{key}"
            for key, setting in self._projector.profile.settings.items()
            if setting.doubtful
        }
        for entity in er.async_entries_for_config_entry(registry, entry_id):
            if entity.unique_id in doubtful and not entity.disabled:
                registry.async_update_entity(
                    entity.entity_id, disabled_by=er.RegistryEntryDisabler.INTEGRATION
                )
