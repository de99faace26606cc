"""Fit the inputs to those that a unit lists, under the names that it gives them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
import re

from ..toolkit.labels import INPUT_LIMIT, distinct_labels
from ..vocabulary.profile import Profile
from ..vocabulary.settings import SOURCE, Choice, Reading, Value, fold
from .inputs import INPUT_1, USUAL_CODES, select_input
from .requests import read
from .rows import INSTALLER, only
from .values import NOTATION, lenient_text

# Pairs of a code and a name, in which ^ stands for a space.
SOURCE_LIST = Reading(
    key="source_list",
    tier=INSTALLER,
    read=read("SOURCELIST"),
    parse=lenient_text,
    describes=True,
)
_PAIR = re.compile(r"(?<!\S)([0-9A-Fa-f]{2})(?: (\S+)|\Z)")

# What units call the inputs that we have slugs for, without case and separators. Any
# other name means that the code stands for something else on that unit.
_VGA = r"(computer|pc|vga|rgb|dsub|input)\w*"
_NAMES = {
    "hdmi_1": r"hdmi1?(mhl)?",
    "hdmi_2": r"hdmi2?(mhl)?",
    "hdmi_3": r"hdmi3?(mhl)?",
    "vga_1": _VGA,
    "vga_2": _VGA,
    "component": r"component\w*|ypbpr|ycbcr",
    "composite": r"(video|composite)\w*",
    "s_video": r"svideo",
    "usb_display": r"usbdisplay",
    "usb_reader": r"usb(1|a|reader|viewer)?",
    "network_display": r"lan|network\w*",
    "wireless": r"(screen)?mirroring1?|miracast|wireless",
    "hdbaset": r"hdbaset",
    "wirelesshd": r"wirelesshd|wihd",
}


def _listed(values: Mapping[str, Value]) -> dict[int, str]:
    """Return the names that the unit lists, by code."""
    pairs = _PAIR.findall(str(values.get(SOURCE_LIST.key, "")))[:INPUT_LIMIT]
    return {int(code, 16): name.replace("^", " ") for code, name in pairs}


@dataclass(frozen=True)
class ListedInputs:
    """Tailors a profile, so that it offers just the inputs that the unit lists."""

    unlisted: tuple[str, ...] = ()  # inputs that work although the list leaves them out

    def __call__(self, profile: Profile, values: Mapping[str, Value]) -> Profile:
        """Return the profile for this unit. A corrected input always stays."""
        if not (listed := _listed(values)):
            return profile
        row = profile.settings[SOURCE]
        assert isinstance(row, Choice)
        corrected = row.corrected.keys()
        if listed.keys().isdisjoint(INPUT_1) and not corrected & {"vga_1", "vga_2"}:
            row = _second_vga_as_first(row, set(listed))
        row, names = _with_listed(row, listed)
        kept = {*names, *corrected, *self.unlisted}
        row = only(row, *(slug for slug in row.writes if slug in kept))
        own = {
            slug: name
            for slug, name in names.items()
            if slug not in corrected
            and not re.fullmatch(_NAMES.get(slug, ""), fold(name))
        }
        # A name may be that of another option's slug, if that option has its own too.
        taken = [slug for slug in row.writes if slug not in own]
        row = replace(row, labels=distinct_labels(own, taken))
        return replace(profile, settings={**profile.settings, SOURCE: row})


def _with_listed(row: Choice, listed: dict[int, str]) -> tuple[Choice, dict[str, str]]:
    """Give each listed code an option of its own. Return their names by slug too."""
    codes, writes, names = dict(row.codes), dict(row.writes), {}
    # The lowest of an input's codes is the input itself, and takes its slug.
    for code, name in sorted(listed.items()):
        slug = next((it for it, known in codes.items() if code in known), None)
        if slug is None or slug in names:
            if slug is not None:
                codes[slug] = tuple(other for other in codes[slug] if other != code)
            slug = _free_slug(code, codes)
            codes[slug], writes[slug] = (code,), select_input(code)
        names[slug] = name
    return replace(row, codes=codes, writes=writes), names


def _free_slug(code: int, in_use: Mapping[str, object]) -> str:
    """Return the slug that other profiles have for the code, or else make one."""
    usual = (slug for slug, codes in USUAL_CODES.items() if code == codes[0])
    return next((slug for slug in usual if slug not in in_use), NOTATION.slug(code))


def _second_vga_as_first(row: Choice, listed: set[int]) -> Choice:
    """Name the VGA input of a unit that has only the one with the second's code."""
    if "vga_2" not in row.writes or listed.isdisjoint(row.codes["vga_2"]):
        return row
    codes, writes = dict(row.codes), dict(row.writes)
    codes["vga_1"], writes["vga_1"] = codes.pop("vga_2"), writes.pop("vga_2")
    return replace(row, codes=codes, writes=writes)
