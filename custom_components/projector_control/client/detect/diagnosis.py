"""Choose what to tell a user for whom detection has failed.

The texts are the config flow's errors in `translations/`. One says what happened, and
those whose keys begin with `advice_` follow it, each saying one thing to do.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from ..brands import BRANDS
from ..vocabulary.errors import NoReplyError, ProjectorError
from ..vocabulary.profile import Brand
from .hearing import Heard, UnexpectedBytesError
from .target import Target

_RAW_GATEWAY_URLS = ("socket://", "tcp://")
_WEB_PORTS = (80, 443, 8080)


class _Link(Enum):
    """What the target most likely is."""

    CABLE = auto()  # we set the baud rate, also through a proxy
    GATEWAY = auto()  # it has a baud rate setting of its own
    LAN = auto()  # the projector's own network port


_SILENCE = {
    _Link.CABLE: "cable only_rate only_brand eco_standby",
    _Link.GATEWAY: "web_port gateway_line cable only_brand own_port eco_standby",
    _Link.LAN: "address lan_control brand_menu only_brand if_gateway switch_on",
}
_NO_PROJECTOR = {
    _Link.CABLE: "other_serial_port only_brand",
    _Link.GATEWAY: "address_and_port own_port only_brand",
    _Link.LAN: "address lan_control brand_menu only_brand gateway_port",
}
# By cause and link: the advice, the likeliest cure first. `_conditions` says which of
# it is given only in some cases.
ADVICE: Mapping[str, Mapping[_Link, str]] = {
    "no_answer_serial": _SILENCE,
    "no_answer_network": _SILENCE,
    Heard.ECHO: {
        _Link.CABLE: "loop only_brand",
        _Link.GATEWAY: "gateway_echo loop only_brand",
        _Link.LAN: "address gateway_echo only_brand",
    },
    Heard.GARBLED: {
        _Link.CABLE: "only_rate only_brand menu_line signal_level",
        _Link.GATEWAY: "gateway_line signal_level only_brand",
        _Link.LAN: "address gateway_line only_brand",
    },
    Heard.WEB_SERVER: _NO_PROJECTOR,
    Heard.OTHER_DEVICE: _NO_PROJECTOR,
    Heard.OTHER_BRAND: dict.fromkeys(_Link, "that_brand switch_on"),
    "connection_lost": {
        _Link.CABLE: "other_serial_port",
        _Link.GATEWAY: "web_port address_and_port own_port",
        _Link.LAN: "address switch_on",
    },
    "wrong_greeting": _NO_PROJECTOR,
    "connection_refused": _NO_PROJECTOR,
    "no_open_port": _NO_PROJECTOR,
}


@dataclass(frozen=True)
class Diagnosis:
    """The key of a text, its placeholders, and the keys of the advice to follow it."""

    cause: str
    details: Mapping[str, str] = field(default_factory=dict)
    advice: tuple[str, ...] = ()

    def placeholders(self, texts: Mapping[str, str]) -> dict[str, str]:
        """Return what the cause's text needs, given the errors' texts by key."""
        if not self.advice:
            return dict(self.details)
        sentences = (texts[key].format_map(self.details) for key in self.advice)
        return {**self.details, "advice": " ".join(sentences)}


def diagnose(error: ProjectorError, target: Target) -> Diagnosis:
    """Say what was heard at a target, and what to do about that."""
    if (cause := _cause(error, target)) not in ADVICE:
        return Diagnosis(cause, error.details)
    brands = [BRANDS[target.protocol]] if target.protocol else list(BRANDS.values())
    sounds_like = error.protocol if isinstance(error, UnexpectedBytesError) else None
    details = {
        "brand": BRANDS[sounds_like].name if sounds_like else brands[0].name,
        "menu": brands[0].standby_menu,
        "baudrate": str(target.baudrate),
        "port": str(target.port),
        "ports": ", ".join(map(str, sorted(it.port for it in brands if it.port))),
        "lines": ", ".join(_line_of(it) for it in brands if it.usual_rates),
    }
    applies = _conditions(target, brands, sounds_like)
    names = ADVICE[cause][_link(target, brands)].split()
    advice = tuple(f"advice_{name}" for name in names if applies.get(name, True))
    return Diagnosis(cause, details, advice)


def _cause(error: ProjectorError, target: Target) -> str:
    if isinstance(error, UnexpectedBytesError):
        return error.heard.value
    if error.cause == NoReplyError.cause:
        return "no_answer_serial" if target.device else "no_answer_network"
    if error.cause == "connection_refused" and target.host and not target.port:
        return "no_open_port"
    return error.cause


def _link(target: Target, brands: list[Brand]) -> _Link:
    if target.device:
        is_raw = target.device.lower().startswith(_RAW_GATEWAY_URLS)
        return _Link.GATEWAY if is_raw else _Link.CABLE
    is_usual = target.port is None or any(it.port == target.port for it in brands)
    is_serial = any(it.usual_rates for it in brands)
    return _Link.GATEWAY if is_serial and not is_usual else _Link.LAN


def _conditions(
    target: Target, brands: list[Brand], sounds_like: str | None
) -> dict[str, object]:
    """Return, for the advice that does not always apply, whether it does."""
    may_be_serial = any(it.usual_rates for it in brands)
    return {
        "only_rate": target.baudrate,
        "only_brand": target.protocol,
        "that_brand": target.protocol not in (None, sounds_like),
        "brand_menu": target.protocol,
        "lan_control": not target.protocol,
        "web_port": target.port in _WEB_PORTS,
        "own_port": target.port and any(it.port for it in brands),
        "gateway_port": may_be_serial and target.host and not target.port,
        "gateway_line": may_be_serial,
        "if_gateway": any(it.port_is_common for it in brands if it.port == target.port),
    }


def _line_of(brand: Brand) -> str:
    """Return a brand's factory settings, such as `Name 9600/19200 8N1`."""
    return f"{brand.name} {'/'.join(map(str, brand.usual_rates))} 8{brand.parity}1"
