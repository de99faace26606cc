"""The emulated projectors that take part."""

from dataclasses import dataclass, field

from tests.facts import EVERY_BRAND, facts

# Traits that a history may add to a unit of any brand.
_COMMON_QUIRKS = (
    {"latency": 0.3},
    {"read_back_delay": 1.0},
    {"read_back_delay": 2.5},
    {"warm_up": 12.0, "cool_down": 9.0},
    {"boot_time": 8.0},
    {"starts_with_mains": True},
)
_QUIRKS_BY_BRAND = {
    "viewsonic": (
        {"two_state": True},
        {"stale_report": 6.0},
        {"two_state": True, "ignored_power_is_acked": True},
        {"refuse_unchanged": True},
    ),
    "optoma": (
        {"announces": False},
        {"reads_off_while_warming": True},
        {"off_value": "2"},
        {"console": True},
        {"pretends_while_warming": True},
    ),
    "dell": ({"off_question": 4.0},) * 2,
    "pjlink": ({"ignored_power_is_acked": True}, {"switch_time": 2.0}),
    "epson": ({"announces": False}, {"stale_report": 2.0}),
    "acer": ({"acceptance": "none"}, {"warming_reply": "accept"}, {"switch_time": 9.0}),
    "sony": (
        {"signal_delay": 15.0},
        {"refuses_off_while_warming": False},
        {"sleeps": True},
    ),
}
# What a unit answers to a request that reached it damaged, where that is no refusal.
NOT_UNDERSTOOD = {"benq": b"*Illegal format#\r\n", "sony": b"err_cmd\r\n"}
# The settings that histories change, read or watch.
SETTINGS = ("source", "mute", "blank", "volume", "brightness", "lamp_hours")
# The emulator's names for the reads that tell of a signal.
SIGNAL_READS = ("signal_present", "resolution", "source_resolution")
PIN = "1234"
# The setting that holds a standing fault, and its values without and with one.
_ALARMS = {"pjlink": ("fan_error", 0, 2), "sony": ("warnings", "", "warn_temp")}


def has_alarm(unit):
    if unit.brand == "epson":
        return bool(unit._status.warnings)  # noqa: SLF001
    return unit.brand in _ALARMS and bool(unit.settings[_ALARMS[unit.brand][0]])


def toggle_alarm(unit):
    """Let a fault arise or go away, on the brands that report standing faults."""
    if unit.brand == "epson":
        (unit.clear_warning if has_alarm(unit) else unit.raise_warning)("air_filter")
    elif unit.brand in _ALARMS:
        key, *values = _ALARMS[unit.brand]
        unit.settings[key] = values[not has_alarm(unit)]


@dataclass(frozen=True)
class Model:
    """An emulated model, and the profile that its owner would pick."""

    brand: str
    name: str
    profile: str = "generic"
    traits: dict = field(default_factory=dict)
    never: str | None = None  # a trait that would contradict its owners' reports
    only_link: str | None = None
    takes_settings: bool = True
    # A read that stands in for the power query, which always says "on".
    power_read: str | None = None

    def __str__(self):
        return f"{self.brand}/{self.name}"

    @property
    def facts(self):
        return facts(self.brand, self.profile)

    @property
    def links(self):
        if self.only_link:
            return (self.only_link,)
        own = self.facts.links
        return tuple(dict.fromkeys((*own, "gateway"))) if "serial" in own else own

    @property
    def quirks(self):
        quirks = _COMMON_QUIRKS + _QUIRKS_BY_BRAND.get(self.brand, ())
        return [quirk for quirk in quirks if self.never not in quirk]

    @property
    def is_silent_in_standby(self):
        return self.profile == "mp_series" or self.power_read is not None

    @property
    def has_power_key(self):
        return self.brand in ("optoma", "viewsonic")

    @property
    def safety_waits(self):
        """The manual's seconds for which it is left alone in a hidden transition."""
        return {"warming": 40, "cooling": 60} if self.brand == "benq" else {}

    @property
    def slowest_acknowledgement(self):
        """Seconds after which a power command that is not refused has been taken."""
        if self.brand == "acer":  # its second power-on gets no reply
            return 4
        return 11 if self.brand == "epson" or self.name == "uhz68lv" else 1

    @property
    def longest_silence(self):
        """Seconds for which it may have to go unasked, or be slow to answer."""
        if self.power_read:  # a new connection may mean that it is booting
            return 70
        return 45 if self.brand == "epson" else 15

    @property
    def reports_lag(self):
        """Whether the manual lets `turn_off` return once the command is accepted."""
        return (
            self.brand in ("epson", "sony", "viewsonic") or self.profile == "mp_series"
        )


MODELS = (
    *(Model(brand, profile, profile) for brand, profile in EVERY_BRAND),
    Model("viewsonic", "ls625x", "ls625x", never="two_state"),
    Model("viewsonic", "pjd7820hd", "pjd7820hd"),
    Model("viewsonic", "px701hd", "px701hd"),
    Model("viewsonic", "x100_4k", "x100_4k", power_read="source", never="two_state"),
    Model("optoma", "ml1050sti", "ml1050sti"),
    Model("optoma", "uhz68lv", "uhz68lv"),
    Model("dell", "1609wx", "1609wx"),
    Model("dell", "s518wl", "s518wl", traits={"mute_toggles": True}),
    Model("dell", "mp_series", "mp_series"),
    Model("pjlink", "awol"),
    Model("pjlink", "valerion"),
    Model("pjlink", "epson_busy"),
    Model("pjlink", "nec_np3250"),
    Model("benq", "th530", "th530"),
    Model("benq", "th670"),
    Model("benq", "th685"),
    Model("benq", "tk700", "tk700"),
    Model("benq", "w4100i"),
    Model("benq", "w5700"),
    Model("acer", "h6546ki"),
    Model("acer", "second_power_on"),
    Model("sony", "fhz120"),
    Model("sony", "hw65es"),
    Model("sony", "xw5100"),
    Model("epson", "ls11000", "ls12000"),
    Model("epson", "ls12000", "ls12000"),
    Model("epson", "tw3200", "tw3200"),
    Model(
        "epson",
        "5040ub",
        traits={"control_enabled": False},
        only_link="network",
        takes_settings=False,
    ),
)
