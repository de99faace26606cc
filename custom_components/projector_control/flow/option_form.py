"""The fields of the options form, and what is stored of them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
import re
from typing import Any

from homeassistant.const import CONF_PIN
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import (
    BooleanSelector,
    TextSelector,
    TextSelectorConfig,
)
import probatio

from ..client import (
    LENS_POSITION,
    PICTURE_MEMORY,
    SOURCE,
    Brand,
    Choice,
    Profile,
    find,
    takes_codes,
)
from ..const import (
    CONF_CHOICES,
    CONF_CODE_NAMES,
    CONF_CODES,
    CONF_COMMAND_GAP,
    CONF_COMMANDS,
    CONF_COOL_DOWN_WAIT,
    CONF_MAX_VOLUME,
    CONF_POLL_INTERVAL,
    CONF_PROJECTOR_ID,
    CONF_SILENT_STANDBY,
    CONF_SOCKET_OFF_AFTER,
    CONF_SOURCE_CODES,
    CONF_SOURCES,
    CONF_WAKE_WITH,
    CONF_WARM_UP_WAIT,
    DEFAULT_POLL_INTERVAL,
)
from ..mains.waking import WAKE_ACTIONS
from ..names import SETTING_NAMES
from ..option_lists import chosen_in, code_field, names_key, source_row
from ..own_rows import FIELDS, OPTION, SETTING, rows_in
from .fields import EntityPicker, WholeNumber, secret
from .rows import Rows, code_rows, tidied
from .selects import Selects

# A section of the form only. Its fields are stored beside the others.
ADVANCED = "advanced"
# The selects whose options can all be named.
NAMED = (SOURCE, LENS_POSITION, PICTURE_MEMORY)
_TEXT_SECTIONS = (*map(names_key, NAMED), CONF_CODE_NAMES, CONF_SOURCE_CODES)
# Some projectors say "off" up to two minutes before their lamp has cooled.
_LEAST_STANDBY, _MOST_STANDBY = 2, 24 * 60
# Seconds. It is well above any transition known of the units that need such a wait.
_LONGEST_WAIT = 150

_NUMBERS = {
    CONF_SOCKET_OFF_AFTER: WholeNumber(_LEAST_STANDBY, _MOST_STANDBY, "min"),
    CONF_WARM_UP_WAIT: WholeNumber(0, _LONGEST_WAIT, "s"),
    CONF_COOL_DOWN_WAIT: WholeNumber(0, _LONGEST_WAIT, "s"),
    CONF_POLL_INTERVAL: WholeNumber(2, 300, "s"),
    CONF_COMMAND_GAP: WholeNumber(0, 2000, "ms"),
    CONF_PROJECTOR_ID: WholeNumber(0, 99),
}

type _Fields = dict[str, Any]


def _optional(fields: _Fields) -> probatio.Schema:
    defaults = {CONF_POLL_INTERVAL: DEFAULT_POLL_INTERVAL}
    return probatio.Schema(
        {
            probatio.Optional(name, default=defaults.get(name, probatio.UNDEFINED)): it
            for name, it in fields.items()
        }
    )


def _text_for_each_option(row: Choice | None) -> _Fields:
    """Return a field for each option, with the projector's own name beside it."""
    if row is None:
        return {}
    return {
        slug: TextSelector(TextSelectorConfig(suffix=row.labels.get(slug, "")))
        for slug in row.known_options
    }


@dataclass(frozen=True)
class OptionForm:
    """What every home needs first, and the rest folded away."""

    brand: Brand
    profile: Profile
    selects: Selects
    own_entities: list[str]
    loudest: int | None  # the top of the unit's own volume range, if it has one

    @property
    def numbers(self) -> dict[str, WholeNumber]:
        """The fields that take a number, each with its range."""
        if self.loudest is None:
            return _NUMBERS
        return _NUMBERS | {CONF_MAX_VOLUME: WholeNumber(1, self.loudest)}

    def place_of(self, field: str) -> str:
        """Return where a field's error can be shown: at its section, if it has one."""
        return ADVANCED if field in self._advanced() else field

    def schema(self, unfolded: Collection[str]) -> probatio.Schema:
        """Return the form, less the sections that would be empty."""
        sections = {
            name: section(_optional(fields), {"collapsed": name not in unfolded})
            for name, fields in self._sections().items()
            if fields
        }
        first: _Fields = {}
        if (source_names := sections.pop(names_key(SOURCE), None)) is not None:
            first[CONF_SOURCES] = self.selects.picker(SOURCE)
            first[names_key(SOURCE)] = source_names
        first[CONF_WAKE_WITH] = EntityPicker(WAKE_ACTIONS, without=self.own_entities)
        first[CONF_SOCKET_OFF_AFTER] = _NUMBERS[CONF_SOCKET_OFF_AFTER]
        advanced = {ADVANCED: sections.pop(ADVANCED)}
        rows = {
            CONF_CODES: code_rows(self.profile, self.selects),
            CONF_COMMANDS: Rows(CONF_COMMANDS),
        }
        own = {name: field for name, field in rows.items() if field is not None}
        return _optional(first | sections | own | advanced)

    def _sections(self) -> dict[str, _Fields]:
        selects = self.selects
        return {
            CONF_CHOICES: {
                key: selects.picker(key)
                for key, row in selects.rows.items()
                if key != SOURCE and row.known_options
            },
            **{
                names_key(key): _text_for_each_option(selects.rows.get(key))
                for key in NAMED
            },
            CONF_CODE_NAMES: {
                code_field(key, slug): TextSelector(
                    TextSelectorConfig(suffix=selects.title(key))
                )
                for key, slug in selects.learned_codes()
            },
            CONF_SOURCE_CODES: self._source_codes(),
            ADVANCED: self._advanced(),
        }

    def _source_codes(self) -> _Fields:
        """Return a field for each source, but for those that a row of codes added."""
        table, source = source_row(self.profile), self.selects.source
        if not takes_codes(table):
            return {}
        given = self.selects.options.get(CONF_SOURCE_CODES, {})
        added = source.corrected.keys() - {*table.known_options, *given}
        return {
            k: it for k, it in _text_for_each_option(source).items() if k not in added
        }

    def _advanced(self) -> _Fields:
        power, addressable = self.profile.power, self.brand.addressable
        applies = {
            CONF_MAX_VOLUME: self.loudest is not None,
            CONF_WARM_UP_WAIT: power.warm_up_wait is not None,
            CONF_COOL_DOWN_WAIT: power.cool_down_wait is not None,
            CONF_POLL_INTERVAL: True,
            CONF_COMMAND_GAP: True,
            CONF_SILENT_STANDBY: True,
            CONF_PROJECTOR_ID: addressable,
            CONF_PIN: addressable,
        }
        fields = {
            **self.numbers,
            CONF_SILENT_STANDBY: BooleanSelector(),
            CONF_PIN: secret(),
        }
        return {name: fields[name] for name, is_shown in applies.items() if is_shown}

    def filled_in(self, stored: Mapping[str, Any]) -> dict[str, Any]:
        """Return the stored options as the form shows them."""
        shown = {**stored, ADVANCED: stored}
        shown[CONF_SOURCES] = self._offered(SOURCE, stored.get(CONF_SOURCES, ()))
        shown[CONF_CHOICES] = {
            key: self._offered(key, slugs)
            for key, slugs in stored.get(CONF_CHOICES, {}).items()
        }
        return shown

    def _offered(self, key: str, slugs: Collection[str]) -> list[str]:
        # The entry may have been moved to a profile with other options.
        row = self.selects.rows.get(key)
        return [slug for slug in slugs if row and slug in row.known_options]

    def to_store(
        self, typed: Mapping[str, Any], stored: Mapping[str, Any]
    ) -> dict[str, Any]:
        """Return the new options: flat, in whole numbers, and less what is empty."""
        flat = {**typed, **typed.get(ADVANCED, {}), ADVANCED: {}}
        options = {k: round(v) if isinstance(v, float) else v for k, v in flat.items()}
        options[CONF_PIN] = re.sub(r"[ -]", "", flat.get(CONF_PIN, ""))
        for name in _TEXT_SECTIONS:
            texts = flat.get(name, {}).items()
            options[name] = {
                k: " ".join(text.split()) for k, text in texts if text.strip()
            }
        options[CONF_CHOICES] = {
            k: v for k, v in flat.get(CONF_CHOICES, {}).items() if v
        }
        self._keep_unshown(options, stored)
        for place in FIELDS:
            options[place] = [tidied(row) for row in flat.get(place, ())]
        self._settle_codes(options, stored)
        return {
            key: value for key, value in options.items() if value not in ("", [], {})
        }

    def _settle_codes(self, options: dict[str, Any], stored: Mapping[str, Any]) -> None:
        """Store each row's option as its slug, as a name may change. List a new one."""
        before = {(key, slug) for key, slug, _ in rows_in(stored, CONF_CODES)}
        for row in options[CONF_CODES]:
            typed = row.get(SETTING, "")
            key = find(typed, self.profile.settings, SETTING_NAMES) or typed
            slug = self.selects.option_meant_by(key, row.get(OPTION, ""), options)
            row |= {SETTING: key, OPTION: slug}
            chosen = chosen_in(options).get(key)
            if chosen and slug not in chosen and (key, slug) not in before:
                if key == SOURCE:
                    options[CONF_SOURCES] = [*chosen, slug]
                else:
                    options[CONF_CHOICES][key] = [*chosen, slug]

    def _keep_unshown(self, options: dict[str, Any], stored: Mapping[str, Any]) -> None:
        """Keep what is stored about things that the projector may yet tell of."""
        sections = self._sections()
        for name in (*_TEXT_SECTIONS, CONF_CHOICES):
            old = stored.get(name, {})
            unshown = {it: old[it] for it in old if it not in sections[name]}
            options[name] = unshown | options[name]
        if self.profile.lists_inputs:
            offered = self.selects.source.known_options
            unlisted = [it for it in stored.get(CONF_SOURCES, ()) if it not in offered]
            options[CONF_SOURCES] = [*options.get(CONF_SOURCES, ()), *unlisted]
