"""The one profile, and narrowing it to what a unit says that it has."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
import re

from ..vocabulary.profile import Profile, table
from ..vocabulary.settings import Action, Reading, Setting, Tier, Value
from .inputs import (
    CLASS_1_LIST,
    CLASS_2_LIST,
    USUAL_CODES,
    codes_in,
    name_row,
    source_row,
)
from .mutes import FREEZE, mutes
from .power import POWER
from .raw import check_raw
from .requests import read
from .sound import MICROPHONE_STEPS, SPEAKER, SPEAKER_STEPS
from .status import MAKER, STATUS
from .values import text


def _parse_class(data: bytes) -> int:
    """Find the digit, which some units put text around. In doubt it is class 1."""
    digit = re.search("[1-9]", text(data))
    return int(digit[0]) if digit else 1


_CLASS = Reading(
    key="pjlink_class",
    tier=Tier.INSTALLER,
    read=read("1CLSS"),
    parse=_parse_class,
    describes=True,
)
# Describing rows are read in this order.
_LISTING = (_CLASS, CLASS_2_LIST, CLASS_1_LIST)


def _needs_class_2(row: Setting) -> bool:
    request = row.request if isinstance(row, Action) else row.read
    return request is not None and request.body.startswith(b"%2")


def _tailor(profile: Profile, values: Mapping[str, Value]) -> Profile:
    """Leave out what is not known to be there. Some units ignore what they lack."""
    class_2 = values.get(_CLASS.key, 1) != 1
    if class_2 and CLASS_2_LIST.key in values:
        command, listed = "2INPT", values[CLASS_2_LIST.key]
        # A held source waits for the describing reads, and this one would add nothing.
        needless = [replace(CLASS_1_LIST, describes=False)]
    else:
        command, listed = "1INPT", values.get(CLASS_1_LIST.key, "")
        needless = []
    codes = codes_in(str(listed))
    name_rows = {code: name_row(code) for code in codes if class_2}
    names = {
        c: str(values[row.key]) for c, row in name_rows.items() if row.key in values
    }
    rows = table(
        _LISTING,
        name_rows.values(),
        profile.settings.values(),
        needless,
        [source_row(command, codes, names), *mutes(str(values.get(MAKER.key, "")))],
        without=() if values.get(SPEAKER.key) else (row.key for row in SPEAKER_STEPS),
    )
    return replace(
        profile,
        settings={
            k: row for k, row in rows.items() if class_2 or not _needs_class_2(row)
        },
        check_raw=partial(check_raw, class_2=class_2, codes=codes),
    )


# The standard fixes the codes, so there are none for the user to correct.
_ANY_SOURCE = replace(source_row("2INPT", USUAL_CODES, {}), write_code=None)

PROFILES = {
    "generic": Profile(
        power=POWER,
        # The spec asks for none. It lets us see a unit close after each reply.
        gap=0.05,
        settings=table(
            _LISTING,
            [_ANY_SOURCE, *mutes(), FREEZE, SPEAKER],
            SPEAKER_STEPS,
            MICROPHONE_STEPS,
            STATUS,
        ),
        keys={},
        resets={},
        tailor=_tailor,
        lists_inputs=True,
        # Its class may not be known yet, and every class understands this read.
        warm_read=source_row("1INPT", USUAL_CODES, {}),
    )
}
