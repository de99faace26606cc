"""What the stories that run on every protocol need to know of its emulated units."""

from dataclasses import dataclass, replace

import pytest

from custom_components.projector_control.client import BRANDS


@dataclass(frozen=True)
class Facts:
    """One emulated unit."""

    first_source: str = "hdmi_1"  # the one that it starts with
    source: str = "hdmi_2"  # another, as the unit's settings name it
    label: str = ""  # what the integration shows for that one, if not the same
    switches: tuple[str, ...] = ("mute", "blank", "freeze")
    has_volume: bool = True
    has_lamp_mode: bool = True
    has_keys: bool = True  # of a remote control
    measurements: tuple[str, ...] = ()
    # "network" is the unit's own port; for most brands a gateway is no different.
    links: tuple[str, ...] = ("network", "serial")
    standby_reads: tuple[str, ...] = ()  # what it is asked in standby, besides power
    says_on_early: bool = False  # so a command is the only way to find out
    hidden_start: float = 0  # seconds for which only waiting can prove its standby

    @property
    def shown_source(self):
        return self.label or self.source


_ALL_LINKS = ("network", "serial", "gateway")
_BY_BRAND = {
    "viewsonic": Facts(measurements=("temperature",)),
    "optoma": Facts(
        measurements=("temperature", "power_consumption"), says_on_early=True
    ),
    "dell": Facts(switches=("mute", "blank")),
    "pjlink": Facts(
        first_source="digital_1",
        source="digital_2",
        label="HDMI2",
        has_volume=False,
        has_lamp_mode=False,
        has_keys=False,
        links=("network",),
    ),
    "benq": Facts(links=_ALL_LINKS),
    "epson": Facts(switches=("blank",), links=_ALL_LINKS),
    "acer": Facts(switches=(), has_volume=False, says_on_early=True, hidden_start=12),
    "sony": Facts(
        switches=("blank",),
        has_volume=False,
        links=_ALL_LINKS,
        standby_reads=(
            *("errors", "warnings", "filter_status", "info", "lamp_hours"),
            *("model_name", "serial_number", "firmware"),
        ),
    ),
}
_BY_MODEL = {
    "x100_4k": {"says_on_early": True},
    "pjd7820hd": {"says_on_early": True},
    "hd36": {"source": "vga_2"},
    "1609wx": {"source": "vga_2"},
    "p5515": {"source": "composite"},  # its two HDMI sockets read alike
    "mp_series": {"source": "hdmi_1"},
    "ls12000": {"has_volume": False, "has_lamp_mode": False},
    "tw9400": {"has_volume": False},
    "tw3200": {"has_volume": False},
}


def facts(brand, model=None):
    return replace(_BY_BRAND.get(brand, Facts()), **_BY_MODEL.get(model, {}))


# One profile of each protocol.
EVERY_BRAND = [
    (slug, brand.default_model or next(iter(brand.profiles)))
    for slug, brand in BRANDS.items()
]
every_brand = pytest.mark.parametrize(("brand", "model"), EVERY_BRAND)


# The widest matrices leave out the profiles that are switched just like another.
ALIKE = {"th530", "tw9400", "business", "1609wx", "s518wl", "hd36", "ml1050sti"}
ALIKE |= {"lsc_catalog", "list_2013", "list_2016", "list_2019"}
DISTINCT_PROFILES = [
    (slug, name)
    for slug, brand in BRANDS.items()
    for name in brand.profiles
    if name not in ALIKE
]


def over_each_link(profiles):
    """Run a story on each link. A profile that is like another gets only its first."""
    cases = [
        (brand, model, link)
        for brand, model in profiles
        for link in facts(brand, model).links[: 1 if model in ALIKE else None]
    ]
    return pytest.mark.parametrize(("brand", "model", "link"), cases)


def brands_with(fact):
    """Run a story on the brands that have what it needs."""
    able = [profile for profile in EVERY_BRAND if getattr(facts(*profile), fact)]
    return pytest.mark.parametrize(("brand", "model"), able)
