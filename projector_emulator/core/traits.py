"""The ways in which one unit differs from the next, whatever its brand."""

from dataclasses import dataclass, field, fields
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin


@dataclass(kw_only=True, slots=True)
class Traits:
    """Traits of every brand. Times are in seconds; most may be changed at run time."""

    warm_up: float = 30.0
    cool_down: float = 20.0
    latency: float = 0.02
    baudrate: int = 9600

    # Says on while warming, and off while cooling.
    two_state: bool = False
    # For how long the old state is reported after a power command.
    stale_report: float = 0.0
    # What requests other than power get while the unit is not on.
    standby_reply: Literal["refuse", "silent", "zeros"] = "refuse"
    standby_power_reply: Literal["value", "refuse", "zeros", "silent"] = "value"
    # Settings that can be read even so.
    standby_reads: set[str] = field(default_factory=set)
    ignored_power_is_acked: bool = False
    # While warming it answers reads, and acknowledges writes without carrying them out.
    pretends_while_warming: bool = False
    # It warms up by itself when mains returns.
    starts_with_mains: bool = False
    # For this long after mains returns, it hears nothing and its LAN port is closed.
    boot_time: float = 0.0

    refuse_unchanged: bool = False
    # For this long after a request has changed a setting, it reads as before.
    read_back_delay: float = 0.0
    unsupported: set[str] = field(default_factory=set)
    # Options that the table has and this unit lacks: {"source": {"hdmi_2"}}.
    missing_options: dict[str, set[str]] = field(default_factory=dict)
    # Options that the table lacks, fixed when the unit is made. Each has a code, or
    # one to write and one to read: {"source": {"usb_c": (40, 41)}}.
    extra_options: dict[str, dict[str, int | str | tuple[int, int]]] = field(
        default_factory=dict
    )
    # Levels that take no number, only steps.
    steps_only: set[str] = field(default_factory=set)
    # Settings that can be written but not read.
    unreadable: set[str] = field(default_factory=set)
    # True: what is unsupported gets silence. A set: these keys do.
    silent_unsupported: bool | set[str] = False
    needs_signal: set[str] = field(
        default_factory=lambda: {
            *("aspect_ratio", "brightness", "contrast", "sharpness"),
            *("freeze", "auto_adjust", "resync"),
        }
    )
    # Overrides of the model's table: {"volume": (0, 10)} and
    # {"lamp_mode": {"normal": 0x0B}}. The key "power" renumbers the power states.
    ranges: dict[str, tuple[int, int]] = field(default_factory=dict)
    read_codes: dict[str, dict[str | bool, int | str]] = field(default_factory=dict)

    min_gap: float = 0.0
    # Arrival is timed in an event loop, whose jitter is not the client's fault.
    gap_slack: float = 0.01
    too_fast: Literal["drop", "lock", "queue"] = "drop"

    lan_closes_in_standby: float | None = None
    single_connection: bool = False
    # The unit closes a LAN connection that has carried no request or reply this long.
    idle_close: float | None = None
    # It closes after each reply but a handshake's.
    closes_after_reply: bool = False


def check_traits(kind: type[Traits], values: dict[str, Any]) -> None:
    """Raise ValueError for a trait that does not exist or cannot take its value."""
    types = {trait.name: trait.type for trait in fields(kind)}
    for name, value in values.items():
        if name not in types:
            raise ValueError(f"unknown trait {name!r}; choose from {', '.join(types)}")
        if not fits(value, types[name]):
            raise ValueError(
                f"trait {name} takes {describe(types[name])}, not {value!r}"
            )


def alternatives(annotation: Any) -> tuple[Any, ...]:
    """Return the members of a union, or the one type that is no union."""
    if get_origin(annotation) in (Union, UnionType):
        return get_args(annotation)
    return (annotation,)


def fits(value: object, annotation: Any) -> bool:
    """Tell whether a value is of a trait's type."""
    return any(_fits_one(value, one) for one in alternatives(annotation))


def _fits_one(value: object, annotation: Any) -> bool:
    origin, args = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        return value in args
    if origin is set:
        # A list is how JSON on the command line writes a set.
        return isinstance(value, set | frozenset | list) and all(
            fits(item, args[0]) for item in value
        )
    if origin is dict:
        return isinstance(value, dict) and all(fits(v, args[1]) for v in value.values())
    if origin is tuple:
        return (
            isinstance(value, tuple | list)
            and len(value) == len(args)
            and all(isinstance(item, int) for item in value)
        )
    if annotation in (int, float):
        return (
            isinstance(value, int | annotation)
            and not isinstance(value, bool)
            and 0 <= value < float("inf")
        )
    return isinstance(value, annotation)


_TYPE_NAMES = {
    bool: "true or false",
    int: "a whole number from 0",
    float: "a number from 0",
    str: "text",
    bytes: "hex bytes",
    set: "a set of names",
    dict: "a mapping by setting key",
    type(None): "none",
}


def describe(annotation: Any) -> str:
    """Put a trait's type into words."""
    return " or ".join(
        " or ".join(map(repr, get_args(one)))
        if get_origin(one) is Literal
        else _TYPE_NAMES[get_origin(one) or one]
        for one in alternatives(annotation)
    )
