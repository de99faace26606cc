"""Add a projector, or move one to another port, address or model."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from itertools import chain, count
import logging
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowResult,
    UnknownEntry,
)
from homeassistant.const import (
    CONF_DEVICE,
    CONF_HOST,
    CONF_MODEL,
    CONF_PORT,
    CONF_PROTOCOL,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.selector import SerialPortSelector, TextSelector
import probatio

from .address import async_same_place, parse_host
from .client import (
    BRANDS,
    Found,
    NoReplyError,
    ProjectorError,
    SerialEndpoint,
    detect_network,
    detect_serial,
)
from .const import CONF_BAUDRATE, CONF_PROJECTOR_ID, CONF_TEXT_FORM, DOMAIN
from .fields import dropdown, whole_number
from .options_flow import ProjectorOptionsFlow

_LOGGER = logging.getLogger(__name__)

_AUTO = "auto"
_SERIAL, _NETWORK = "serial", "network"
_RATES = sorted(
    {rate for b in BRANDS.values() for rate in (*b.usual_rates, *b.other_rates)}
)
_PROTOCOL = {
    probatio.Required(CONF_PROTOCOL, default=_AUTO): dropdown(
        [_AUTO, *BRANDS], CONF_PROTOCOL
    )
}
_SCHEMAS = {
    _SERIAL: probatio.Schema(
        {
            probatio.Required(CONF_DEVICE): SerialPortSelector(),
            probatio.Required(CONF_BAUDRATE, default=_AUTO): probatio.All(
                probatio.Coerce(str),
                dropdown([_AUTO, *map(str, _RATES)], CONF_BAUDRATE),
            ),
            **_PROTOCOL,
        }
    ),
    _NETWORK: probatio.Schema(
        {
            probatio.Required(CONF_HOST): TextSelector(),
            probatio.Optional(CONF_PORT): whole_number(1, 65535),
            **_PROTOCOL,
        }
    ),
}


@asynccontextmanager
async def _released(
    hass: HomeAssistant, entry: ConfigEntry | None
) -> AsyncIterator[None]:
    """Unload a running entry for a while, and load it again whatever happens."""
    if entry is not None:
        async with entry.setup_lock:
            pass  # an earlier attempt may still be loading it again
    if entry is None or entry.state is not ConfigEntryState.LOADED:
        yield
        return
    entries = hass.config_entries
    try:
        # Closing the dialog cancels this task, and a cancelled unload never ends.
        await asyncio.shield(
            hass.async_create_task(entries.async_unload(entry.entry_id))
        )
        yield
    finally:
        with suppress(UnknownEntry):  # deleted in the meantime
            entries.async_schedule_reload(entry.entry_id)


class ProjectorConfigFlow(ConfigFlow, domain=DOMAIN):
    """A link, then detection, then the model."""

    VERSION = 1

    _link: str
    _place: dict[str, Any]  # the device and rate, or the host and port
    _protocol: str | None
    _found: Found

    def __init__(self) -> None:
        self._typed: dict[str, Any] = {}
        self._detection: asyncio.Task[Found] | None = None
        self._failure: Exception | None = None

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> ProjectorOptionsFlow:
        return ProjectorOptionsFlow()

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        return self.async_show_menu(step_id="user", menu_options=list(_SCHEMAS))

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Start over, with the entry's values filled in."""
        self._typed = dict(self._get_reconfigure_entry().data)
        if CONF_BAUDRATE in self._typed:
            self._typed[CONF_BAUDRATE] = str(self._typed[CONF_BAUDRATE])
        return self.async_show_menu(step_id="reconfigure", menu_options=list(_SCHEMAS))

    async def async_step_serial(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the port."""
        self._link = _SERIAL
        if self._failure is not None:
            return self._form_after_failure()
        if user_input is None:
            return self._form()
        self._typed = user_input
        if not (device := user_input[CONF_DEVICE].strip()):
            return self._form({CONF_DEVICE: "invalid_device"})
        rate = user_input[CONF_BAUDRATE]
        return await self._async_begin(
            {CONF_DEVICE: device, CONF_BAUDRATE: None if rate == _AUTO else int(rate)}
        )

    async def async_step_network(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the address."""
        self._link = _NETWORK
        if self._failure is not None:
            return self._form_after_failure()
        if user_input is None:
            return self._form()
        self._typed = user_input
        try:
            host, pasted_port = parse_host(user_input[CONF_HOST])
        except ValueError:
            return self._form({CONF_HOST: "invalid_host"})
        port = int(user_input.get(CONF_PORT, 0)) or pasted_port
        if pasted_port not in (None, port):
            return self._form({CONF_PORT: "two_ports"})
        return await self._async_begin({CONF_HOST: host, CONF_PORT: port})

    async def async_step_detect(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show progress while the protocols are tried."""
        if self._detection is None:
            self._detection = self.hass.async_create_task(
                self._async_detect(), eager_start=False
            )
        if not self._detection.done():
            return self.async_show_progress(
                step_id="detect",
                progress_action="detect",
                progress_task=self._detection,
            )
        detection, self._detection = self._detection, None
        try:
            self._found = detection.result()
        except Exception as error:
            if not isinstance(error, ProjectorError):
                _LOGGER.exception("Unexpected error while detecting the projector")
            self._failure = error
            return self.async_show_progress_done(next_step_id=self._link)
        return self.async_show_progress_done(next_step_id="model")

    async def async_step_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the model profile."""
        found, entry = self._found, self._entry
        brand = BRANDS[found.protocol]
        if user_input is not None and CONF_MODEL in user_input:
            return await self._async_finish(user_input[CONF_MODEL])

        default = found.model or brand.default_model
        if entry and entry.data[CONF_PROTOCOL] == found.protocol:
            default = found.model or entry.data[CONF_MODEL]
        field = probatio.Required(CONF_MODEL, default=default or probatio.UNDEFINED)
        return self.async_show_form(
            step_id="model",
            data_schema=probatio.Schema({field: dropdown(brand.profiles, CONF_MODEL)}),
            description_placeholders={"brand": brand.name},
            last_step=True,
        )

    @property
    def _entry(self) -> ConfigEntry | None:
        """The entry that is being moved, if one is."""
        moving = self.source == SOURCE_RECONFIGURE
        return self._get_reconfigure_entry() if moving else None

    def _form_after_failure(self) -> ConfigFlowResult:
        """Show the link's form again, and why detection failed."""
        failure, self._failure = self._failure, None
        if not isinstance(failure, ProjectorError):
            return self._form({"base": "unknown"})
        silent = type(failure) is NoReplyError
        cause = f"no_answer_{self._link}" if silent else failure.cause
        return self._form(errors={"base": cause}, details=failure.details)

    def _form(
        self,
        errors: dict[str, str] | None = None,
        details: dict[str, str] | None = None,
    ) -> ConfigFlowResult:
        """Show the link's form with what was typed."""
        return self.async_show_form(
            step_id=self._link,
            data_schema=self.add_suggested_values_to_schema(
                _SCHEMAS[self._link], self._typed
            ),
            errors=errors,
            description_placeholders=details,
            last_step=False,
        )

    async def _async_is_taken(self, place: dict[str, Any]) -> bool:
        for entry in self._async_current_entries(include_ignore=False):
            if entry is not self._entry and await async_same_place(
                self.hass, place, entry.data
            ):
                return True
        return False

    async def _async_begin(self, place: dict[str, Any]) -> ConfigFlowResult:
        # Before any probe, which would disturb the entry that has the port.
        if await self._async_is_taken(place):
            return self.async_abort(reason="already_configured")
        protocol = self._typed[CONF_PROTOCOL]
        self._place, self._protocol = place, None if protocol == _AUTO else protocol
        return await self.async_step_detect()

    async def _async_detect(self) -> Found:
        place = self._place
        # A port is exclusive, and many projectors take one connection only.
        async with _released(self.hass, self._entry):
            rest = self._protocol, self.async_update_progress
            if self._link == _SERIAL:
                return await detect_serial(
                    place[CONF_DEVICE], place[CONF_BAUDRATE], *rest
                )
            return await detect_network(place[CONF_HOST], place[CONF_PORT], *rest)

    async def _async_finish(self, model: str) -> ConfigFlowResult:
        found, endpoint = self._found, self._found.endpoint
        place: dict[str, Any]
        if isinstance(endpoint, SerialEndpoint):
            place = {CONF_DEVICE: endpoint.device, CONF_BAUDRATE: endpoint.baudrate}
        else:
            place = {CONF_HOST: endpoint.host, CONF_PORT: endpoint.port}
        # Another flow may have added it in the meantime.
        if await self._async_is_taken(place):
            return self.async_abort(reason="already_configured")
        data = place | {CONF_PROTOCOL: found.protocol, CONF_MODEL: model}
        if found.addressing.text_form:
            data[CONF_TEXT_FORM] = True
        options = {}
        if found.addressing.projector_id:
            options[CONF_PROJECTOR_ID] = found.addressing.projector_id

        if entry := self._entry:
            kept = dict(entry.options)
            if not place.items() <= entry.data.items():
                kept.pop(CONF_PROJECTOR_ID, None)  # it may be another unit now
            return self.async_update_reload_and_abort(
                entry, data=data, options=kept | options
            )
        return self.async_create_entry(title=self._title(), data=data, options=options)

    def _title(self) -> str:
        """Return a name not yet in use. Titles are logged, so it has no address."""
        name = f"{BRANDS[self._found.protocol].name} projector"
        taken = {entry.title for entry in self._async_current_entries()}
        numbered = (f"{name} {number}" for number in count(2))
        return next(title for title in chain([name], numbered) if title not in taken)
