"""The config flow's forms: their fields, what was typed in them, and their errors."""

from collections.abc import Iterable, Mapping
import logging
from typing import Any, NamedTuple

from homeassistant.const import (
    CONF_BASE,
    CONF_DEVICE,
    CONF_HOST,
    CONF_MODEL,
    CONF_PASSWORD,
    CONF_PORT,
    CONF_PROTOCOL,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import (
    BooleanSelector,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    SerialPortSelector,
    TextSelector,
)
import probatio

from ..client import (
    BRANDS,
    SOURCE,
    Found,
    InvalidInputError,
    PasswordError,
    Profile,
    ProjectorError,
    Target,
    diagnose,
    parse_host,
)
from ..const import CONF_BAUDRATE, CONF_SOURCES
from ..network.leases import async_leases
from ..option_lists import source_row
from .fields import WholeNumber, dropdown, secret
from .texts import async_texts

_LOGGER = logging.getLogger(__name__)

SERIAL, NETWORK = "serial", "network"
AUTO = "auto"
KEEP_PIN = "keep_pin"

type Input = dict[str, Any] | None  # None until a step's form has been filled in

_ON_A_CABLE = [slug for slug, brand in BRANDS.items() if brand.usual_rates]
_RATES = sorted(
    {rate for b in BRANDS.values() for rate in (*b.usual_rates, *b.other_rates)}
)
_PROTOCOL = probatio.Required(CONF_PROTOCOL, default=AUTO)
_PORT = WholeNumber(1, 65535)
LINKS = {
    SERIAL: probatio.Schema(
        {
            probatio.Required(CONF_DEVICE): SerialPortSelector(),
            probatio.Required(CONF_BAUDRATE, default=AUTO): probatio.All(
                probatio.Coerce(str),
                dropdown([AUTO, *map(str, _RATES)], CONF_BAUDRATE),
            ),
            _PROTOCOL: dropdown([AUTO, *_ON_A_CABLE], CONF_PROTOCOL),
        }
    ),
    NETWORK: probatio.Schema(
        {
            probatio.Required(CONF_HOST): TextSelector(),
            probatio.Optional(CONF_PORT): _PORT,
            _PROTOCOL: dropdown([AUTO, *BRANDS], CONF_PROTOCOL),
        }
    ),
}


class Problem(NamedTuple):
    """The key of an error's text, its placeholders, and the field that shows it."""

    cause: str
    details: dict[str, str] | None = None
    field: str = CONF_BASE


async def async_explain(
    hass: HomeAssistant, error: Exception, target: Target
) -> Problem:
    """Return what a form says about a failure, with the advice that fits."""
    if not isinstance(error, ProjectorError):
        _LOGGER.error("Unexpected error while asking the projector", exc_info=error)
        return Problem("unknown")
    diagnosis = diagnose(error, target)
    details = diagnosis.placeholders(await async_texts(hass, "config.error"))
    of_password = isinstance(error, InvalidInputError | PasswordError)
    return Problem(
        diagnosis.cause, details, CONF_PASSWORD if of_password else CONF_BASE
    )


def typed_place(link: str, typed: Mapping[str, Any]) -> dict[str, Any] | Problem:
    """Return the place in a link's form. A rate or port of None is left open."""
    if link == SERIAL:
        if not (device := typed[CONF_DEVICE].strip()):
            return Problem("invalid_device", field=CONF_DEVICE)
        rate = typed[CONF_BAUDRATE]
        return {CONF_DEVICE: device, CONF_BAUDRATE: None if rate == AUTO else int(rate)}
    try:
        host, pasted_port = parse_host(typed[CONF_HOST])
    except ValueError:
        return Problem("invalid_host", field=CONF_HOST)
    port = typed.get(CONF_PORT, pasted_port)
    if port is not None and (port % 1 or not _PORT.low <= port <= _PORT.high):
        return Problem("invalid_port", field=CONF_PORT)
    if pasted_port not in (None, port):
        return Problem("two_ports", field=CONF_PORT)
    return {CONF_HOST: host, CONF_PORT: port and int(port)}


def as_typed(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return an entry's data as a link's form takes it."""
    typed = {key: str(it) if key == CONF_BAUDRATE else it for key, it in data.items()}
    # A shared protocol is left to detection. Its port keeps it, and without that port
    # the maker's own is found. On a cable it could not be chosen at all.
    if CONF_PROTOCOL in typed and not BRANDS[typed[CONF_PROTOCOL]].is_maker:
        typed[CONF_PROTOCOL] = AUTO
    return typed


def pick_schema(hass: HomeAssistant, finds: Mapping[str, Found]) -> probatio.Schema:
    """Choose among the hosts that a search has found."""
    options = [
        SelectOptionDict(value=host, label=_label(hass, host, found))
        for host, found in finds.items()
    ]
    config = SelectSelectorConfig(options=options, mode=SelectSelectorMode.LIST)
    field = probatio.Required(CONF_HOST, default=next(iter(finds)))
    return probatio.Schema({field: SelectSelector(config)})


def _label(hass: HomeAssistant, host: str, found: Found) -> str:
    """Describe a find by names alone, as a label is not translated."""
    brand, lease = BRANDS[found.protocol], async_leases(hass).latest_at([host])
    product = brand.product_names.get(found.model or "", "")
    names = host, f"{brand.name} {product}".strip(), lease.name if lease else ""
    return " · ".join(filter(None, names))


def brand_schema(protocols: list[str]) -> probatio.Schema:
    """Choose among brands that answer alike, the likeliest first."""
    config = SelectSelectorConfig(
        options=protocols, translation_key=CONF_PROTOCOL, mode=SelectSelectorMode.LIST
    )
    field = probatio.Required(CONF_PROTOCOL, default=protocols[0])
    return probatio.Schema({field: SelectSelector(config)})


def password_schema(*, required: bool) -> probatio.Schema:
    """Type a password."""
    marker = probatio.Required if required else probatio.Optional
    return probatio.Schema({marker(CONF_PASSWORD): secret()})


PIN_SCHEMA = probatio.Schema(
    {probatio.Required(KEEP_PIN, default=True): BooleanSelector()}
)


def model_schema(profiles: Iterable[str], default: str | None) -> probatio.Schema:
    """Choose a profile."""
    field = probatio.Required(CONF_MODEL, default=default or probatio.UNDEFINED)
    return probatio.Schema({field: dropdown(profiles, CONF_MODEL)})


def sources_schema(profile: Profile) -> probatio.Schema:
    """Tick the inputs that the projector has."""
    config = SelectSelectorConfig(
        options=source_row(profile).options,
        translation_key=SOURCE,
        multiple=True,
        mode=SelectSelectorMode.LIST,
    )
    return probatio.Schema({probatio.Optional(CONF_SOURCES): SelectSelector(config)})
