"""The config flow's ways to a projector: a serial port, an address, or a search."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import (
    CONF_BASE,
    CONF_DEVICE,
    CONF_HOST,
    CONF_PASSWORD,
    CONF_PORT,
    CONF_PROTOCOL,
)
from homeassistant.helpers.selector import (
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
    Found,
    ProjectorError,
    check_password,
    detect_network,
    detect_own_ports,
    detect_serial,
)
from ..client.detect import Progress
from ..const import CONF_BAUDRATE
from ..network.address import OWN_PORTS, parse_host
from ..network.leases import async_lease_at
from ..network.search import async_hosts_to_search, async_search
from .fields import dropdown, whole_number
from .projector import NETWORK, SERIAL, Problem, ProjectorSteps, explain, released

_AUTO = "auto"
_RATES = sorted(
    {rate for b in BRANDS.values() for rate in (*b.usual_rates, *b.other_rates)}
)
_PROTOCOL = {
    probatio.Required(CONF_PROTOCOL, default=_AUTO): dropdown(
        [_AUTO, *BRANDS], CONF_PROTOCOL
    )
}
_SCHEMAS = {
    SERIAL: probatio.Schema(
        {
            probatio.Required(CONF_DEVICE): SerialPortSelector(),
            probatio.Required(CONF_BAUDRATE, default=_AUTO): probatio.All(
                probatio.Coerce(str),
                dropdown([_AUTO, *map(str, _RATES)], CONF_BAUDRATE),
            ),
            **_PROTOCOL,
        }
    ),
    NETWORK: probatio.Schema(
        {
            probatio.Required(CONF_HOST): TextSelector(),
            probatio.Optional(CONF_PORT): whole_number(1, 65535),
            **_PROTOCOL,
        }
    ),
}


async def async_detect(
    place: Mapping[str, Any],
    protocol: str | None,
    progress: Progress = lambda share: None,
) -> Found:
    """Find the projector at a place. A rate or port of None is detected too."""
    if CONF_DEVICE in place:
        device, rate = place[CONF_DEVICE], place[CONF_BAUDRATE]
        return await detect_serial(device, rate, protocol, progress)
    return await detect_network(place[CONF_HOST], place[CONF_PORT], protocol, progress)


class LinkSteps(ProjectorSteps):
    """Asks where the projector is, and detects it there."""

    _link: str
    _place: dict[str, Any]  # the device and rate, or the host and port
    _protocol: str | None
    _free_ports: set[int] | None  # set if an entry has one of the host's other ports
    _finds: dict[str, Found]

    def __init__(self) -> None:
        self._typed: dict[str, Any] = {}
        self._detection: asyncio.Task[Found | None] | None = None
        self._search: asyncio.Task[dict[str, Found]] | None = None
        self._problem: Problem | None = None  # that the link's form has yet to show

    async def async_step_serial(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the port."""
        self._link = SERIAL
        if user_input is None or self._problem is not None:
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
        self._link = NETWORK
        if user_input is None or self._problem is not None:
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

    async def async_step_search(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show progress while the network is searched."""
        if self._search is None:
            if not (hosts := await async_hosts_to_search(self.hass)):
                self._problem = Problem("no_private_network")
                return await self.async_step_network()
            self._search = self.hass.async_create_task(
                async_search(hosts, self.async_update_progress), eager_start=False
            )
        if not self._search.done():
            return self.async_show_progress(
                step_id="search", progress_action="search", progress_task=self._search
            )
        self._finds = self._search.result()
        if self._finds:
            return self.async_show_progress_done(next_step_id="pick")
        self._problem = Problem("nothing_found")
        return self.async_show_progress_done(next_step_id=NETWORK)

    async def async_step_pick(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which of the projectors found is meant."""
        if user_input is not None and CONF_HOST in user_input:
            return await self._async_go_to(user_input[CONF_HOST])
        finds = SelectSelectorConfig(
            options=[
                SelectOptionDict(value=host, label=self._label(host, found))
                for host, found in self._finds.items()
            ],
            mode=SelectSelectorMode.LIST,
        )
        field = probatio.Required(CONF_HOST, default=next(iter(self._finds)))
        return self.async_show_form(
            step_id="pick",
            data_schema=probatio.Schema({field: SelectSelector(finds)}),
            last_step=False,
        )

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
            found = detection.result()
        except Exception as error:  # noqa: BLE001 (the form explains it)
            self._problem = explain(error, self._link)
            return self.async_show_progress_done(next_step_id=self._link)
        if found is None:
            return self.async_show_progress_done(next_step_id="taken")
        self._found = found
        return self.async_show_progress_done(next_step_id="found")

    async def async_step_taken(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """End the flow: the only projector there has an entry."""
        return self.async_abort(reason="already_configured")

    def _form(self, errors: dict[str, str] | None = None) -> ConfigFlowResult:
        """Show the link's form with what was typed, and with any problem."""
        details = None
        if self._problem is not None:
            (cause, details), self._problem = self._problem, None
            errors = {CONF_BASE: cause}
        return self.async_show_form(
            step_id=self._link,
            data_schema=self.add_suggested_values_to_schema(
                _SCHEMAS[self._link], self._typed
            ),
            errors=errors,
            description_placeholders=details,
            last_step=False,
        )

    def _label(self, host: str, found: Found) -> str:
        """Describe a find by names alone, as a label is not translated."""
        brand, lease = BRANDS[found.protocol], async_lease_at(self.hass, [host])
        product = brand.product_names.get(found.model or "", "")
        names = host, f"{brand.name} {product}".strip(), lease.hostname if lease else ""
        return " · ".join(filter(None, names))

    async def _async_go_to(self, host: str) -> ConfigFlowResult:
        """Go on as if only this host had been typed."""
        return await self.async_step_network({CONF_HOST: host, CONF_PROTOCOL: _AUTO})

    async def _async_begin(self, place: dict[str, Any]) -> ConfigFlowResult:
        """Start detection, which must stay off a port that another entry is using."""
        protocol = self._typed[CONF_PROTOCOL]
        self._place, self._protocol = place, None if protocol == _AUTO else protocol
        self._free_ports = None
        if self._link == SERIAL or place[CONF_PORT]:
            taken = await self._async_is_taken(place)
        else:
            ports = OWN_PORTS
            if self._protocol is not None:
                ports &= {BRANDS[self._protocol].port}
            free = {
                port
                for port in ports
                if not await self._async_is_taken(place | {CONF_PORT: port})
            }
            if free != ports:
                self._free_ports = free
            taken = self._free_ports == set()
        return await (self.async_step_taken() if taken else self.async_step_detect())

    async def _async_detect(self) -> Found | None:
        """Return the find, or None if there is only what another entry has."""
        entry, place = self._entry, self._place
        async with released(self.hass, entry):
            if self._free_ports is None:
                progress = self.async_update_progress
                found = await async_detect(place, self._protocol, progress)
            else:
                try:
                    found = await detect_own_ports(place[CONF_HOST], self._free_ports)
                except ProjectorError:
                    return None
                if found.refusal:
                    raise found.refusal
            # Never to another protocol, which might send it in the clear.
            if (
                found.needs_password
                and entry is not None
                and entry.data[CONF_PROTOCOL] == found.protocol
                and (password := entry.data.get(CONF_PASSWORD))
            ):
                with suppress(ProjectorError):
                    await check_password(found, password)
                    self._password = password
        return found
