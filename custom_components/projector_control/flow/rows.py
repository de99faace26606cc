"""The form's two lists of rows: the owner's own codes and commands."""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.selector import (
    ObjectSelector,
    ObjectSelectorConfig,
    ObjectSelectorField,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)
import probatio

from ..client import Profile, Tier, takes_codes
from ..const import CONF_CODES
from ..own_rows import FIELDS
from .selects import Selects

type Row = dict[str, str]


class Rows(ObjectSelector):
    """Asks for every field but takes any text, so that the flow can name the row."""

    def __init__(self, place: str, **selectors: SelectSelector) -> None:
        fields = {
            name: ObjectSelectorField(
                selector=selectors.get(name, TextSelector()), required=True
            )
            for name in FIELDS[place]
        }
        super().__init__(
            ObjectSelectorConfig(fields=fields, multiple=True, translation_key=place)
        )
        self._schema = probatio.Schema([dict.fromkeys(FIELDS[place], cv.string)])

    @override
    def __call__(self, data: Any) -> list[Row]:
        rows: list[Row] = self._schema(data or [])
        return rows


def code_rows(profile: Profile, selects: Selects) -> Rows | None:
    """Return the field for the codes, unless the protocol fixes them all."""
    rows = [row for row in profile.settings.values() if takes_codes(row)]
    if not rows:
        return None
    rows.sort(key=lambda row: (row.key not in selects.rows, list(Tier).index(row.tier)))
    settings = SelectSelectorConfig(
        options=[
            SelectOptionDict(value=row.key, label=selects.title_with_code(row.key))
            for row in rows
        ],
        mode=SelectSelectorMode.DROPDOWN,
    )
    return Rows(CONF_CODES, setting=SelectSelector(settings))


def tidied(row: Mapping[str, str]) -> Row:
    """Return a row without the spaces around its texts."""
    return {field: text.strip() for field, text in row.items()}
