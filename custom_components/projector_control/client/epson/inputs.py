"""Epson's inputs, and narrowing them to those that a unit lists."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
import re

from ..messages import Request
from ..profile import Profile
from ..settings import SOURCE, Choice, Reading, Value
from .requests import SLOW, read, write
from .rows import EVERYDAY, INSTALLER, only
from .values import code, text

# The first code selects the input. The others are its signal types, as a read may give.
INPUT_1 = (0x10, 0x11, 0x14, 0x15, 0x1F)
INPUT_2 = (0x20, 0x21, 0x24, 0x25, 0x2F)
_CODES = {
    "hdmi_1": (0x30, 0x31, 0x33, 0x34, 0x35),
    "hdmi_2": (0xA0, 0xA1, 0xA3, 0xA4, 0xA5),
    "hdmi_3": (0xC0,),
    "vga_1": INPUT_1,
    "vga_2": INPUT_2,
    "composite": (0x41, 0x40),
    "s_video": (0x42,),
    "usb_display": (0x51,),
    "usb_reader": (0x52,),
    "network_display": (0x53,),
    "wireless": (0x56,),
    "hdbaset": (0x80,),
    "wirelesshd": (0xD0,),
}
ALL_INPUTS = tuple(_CODES)

# Pairs of a code and a name.
SOURCE_LIST = Reading(
    key="source_list",
    tier=INSTALLER,
    read=read("SOURCELIST"),
    parse=text,
    describes=True,
)


def _select(source: int) -> Request:
    return write(f"SOURCE {source:02X}", SLOW)


def sources(*slugs: str, **own: tuple[int, ...]) -> Choice:
    """Build the source row from the usual inputs, and those with other codes here."""
    codes = {slug: _CODES[slug] for slug in slugs} | own
    return Choice(
        key=SOURCE,
        tier=EVERYDAY,
        read=read("SOURCE"),
        parse=code,
        codes=codes,
        writes={slug: _select(known[0]) for slug, known in codes.items()},
        write_code=_select,
    )


@dataclass(frozen=True)
class ListedInputs:
    """Tailors a profile, so that it offers only the inputs that the unit lists."""

    usual: Choice  # the source row before the user's corrections
    unlisted: tuple[str, ...] = ()  # inputs that work although the list leaves them out

    def __call__(self, profile: Profile, values: Mapping[str, Value]) -> Profile:
        """Return the profile for this unit. A corrected input always stays."""
        row = profile.settings[SOURCE]
        assert isinstance(row, Choice)
        fields = str(values.get(SOURCE_LIST.key, "")).split()[::2]
        listed = {int(it, 16) for it in fields if re.fullmatch("[0-9A-Fa-f]{2}", it)}
        corrected = {s for s in row.writes if row.writes[s] is not self.usual.writes[s]}
        if listed.isdisjoint(INPUT_1) and not corrected & {"vga_1", "vga_2"}:
            row = _second_vga_as_first(row, listed)
        present = {slug for slug, codes in row.codes.items() if listed & {*codes}}
        if not present:
            return profile
        kept = {*present, *corrected, *self.unlisted}
        row = only(row, *(slug for slug in row.writes if slug in kept))
        return replace(profile, settings={**profile.settings, SOURCE: row})


def _second_vga_as_first(row: Choice, listed: set[int]) -> Choice:
    """Name the VGA input of a unit that has only the one with the second's code."""
    if listed.isdisjoint(row.codes.get("vga_2", ())):
        return row
    codes, writes = dict(row.codes), dict(row.writes)
    codes["vga_1"], writes["vga_1"] = codes.pop("vga_2"), writes.pop("vga_2")
    return replace(row, codes=codes, writes=writes)
