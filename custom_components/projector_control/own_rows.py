"""The owner's own codes and commands: two lists of rows in an entry's options."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.const import CONF_CODE, CONF_COMMAND, CONF_NAME
from homeassistant.util import slugify

from .client import (
    NAME_LIMIT,
    Brand,
    Correction,
    Corrections,
    InvalidInputError,
    Profile,
    Request,
    can_be_name,
    fold,
    signs_in_words,
    source_corrections,
)
from .const import CONF_CODES, CONF_COMMANDS, CONF_SOURCE_CODES

SETTING, OPTION = "setting", "option"
# The fields of each list's rows. All are text.
FIELDS = {
    CONF_CODES: (SETTING, OPTION, CONF_CODE),
    CONF_COMMANDS: (CONF_NAME, CONF_COMMAND),
}
COMMAND_LIMIT = 32
BUTTON_PREFIX = "command_"


def button_key(name: str) -> str:
    """Return the key of a command's button. "Zoom +" and "Zoom -" get their own."""
    return BUTTON_PREFIX + slugify(signs_in_words(name))


def rows_in(options: Mapping[str, Any], place: str) -> Iterable[list[str]]:
    """Return the texts of each row of a list, in the order of its `FIELDS`."""
    rows = options.get(place, ())
    return ([row.get(field, "") for field in FIELDS[place]] for row in rows)


@dataclass(frozen=True)
class BadRow:
    """A row that cannot be used, and why."""

    place: str  # the option that holds it
    number: int
    subject: str  # the key of its setting, or the name of its command
    error: InvalidInputError


class OwnRows:
    """Sorts the rows into those that a profile can use, and the others."""

    def __init__(
        self, options: Mapping[str, Any], brand: Brand, profile: Profile
    ) -> None:
        self.codes: list[Correction] = []
        self.commands: dict[str, Request] = {}  # by name
        self.bad: list[BadRow] = []
        self._brand = brand
        self._corrections = Corrections(profile, brand.notation)
        by_source = source_corrections(profile, options.get(CONF_SOURCE_CODES, {}))
        for place, rows, add in (
            (CONF_SOURCE_CODES, map(list, by_source), self._add_code),
            (CONF_CODES, rows_in(options, CONF_CODES), self._add_code),
            (CONF_COMMANDS, rows_in(options, CONF_COMMANDS), self._add_command),
        ):
            for number, texts in enumerate(rows, 1):
                try:
                    add(texts)
                except InvalidInputError as error:
                    self.bad.append(BadRow(place, number, texts[0], error))

    def _add_code(self, texts: list[str]) -> None:
        self._corrections.add(correction := Correction(*texts))
        self.codes.append(correction)

    def _add_command(self, texts: list[str]) -> None:
        name, command = texts
        if not can_be_name(name):
            raise InvalidInputError("invalid_name", name=name, limit=NAME_LIMIT)
        for other in self.commands:
            if fold(other) == fold(name) or button_key(other) == button_key(name):
                raise InvalidInputError("command_name_twice", other=other)
        if len(self.commands) == COMMAND_LIMIT:
            raise InvalidInputError("too_many_commands", limit=COMMAND_LIMIT)
        self.commands[name] = self._brand.one_command(command)
