"""Add a projector, move one, or give one its new password.

The steps here find a projector: by what the user types, by a search, or by discovery.
`flow/questions.py` goes on from there, and makes its entry.
"""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import (
    CONF_HOST,
    CONF_MAC,
    CONF_NAME,
    CONF_PASSWORD,
    CONF_PROTOCOL,
)
from homeassistant.core import callback
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from homeassistant.helpers.typing import DiscoveryInfoType

from .client import (
    BRANDS,
    Found,
    ProjectorError,
    Target,
    accepted_password,
    check_password,
)
from .const import DOMAIN
from .coordinator import ProjectorConfigEntry
from .flow import detection, discovery, forms
from .flow.forms import AUTO, NETWORK, SERIAL, Input, Problem
from .flow.options import ProjectorOptionsFlow
from .flow.questions import QuestionsFlow
from .loadable import sound_data
from .network import search
from .network.identity import async_identity
from .network.leases import async_leases


class ProjectorConfigFlow(QuestionsFlow, domain=DOMAIN):
    """Finds a projector, or says what it heard instead."""

    VERSION = 1

    _link: str  # serial or network
    _target: Target  # what was typed for it
    _search: asyncio.Task[dict[str, Found]]
    _searched: dict[str, str]  # the placeholders that say where it has looked
    _detection: asyncio.Task[Found | None]
    _discovered: tuple[str, str]  # a host and its MAC address

    def __init__(self) -> None:
        self._typed: dict[str, Any] = {}  # in the link's form
        self._problem: Problem | None = None  # that this form has yet to show

    @staticmethod
    @callback
    @override
    def async_get_options_flow(
        config_entry: ProjectorConfigEntry,
    ) -> ProjectorOptionsFlow:
        return ProjectorOptionsFlow()

    # Where is it?

    @override
    async def async_step_user(self, user_input: Input = None) -> ConfigFlowResult:
        return self.async_show_menu(
            step_id="user", menu_options=[SERIAL, NETWORK, "search"]
        )

    async def async_step_reconfigure(
        self, user_input: Input = None
    ) -> ConfigFlowResult:
        """Start over, with the entry's values filled in."""
        self._typed = forms.as_typed(sound_data(self._get_reconfigure_entry()))
        return self.async_show_menu(
            step_id="reconfigure", menu_options=[SERIAL, NETWORK]
        )

    async def async_step_search(self, user_input: Input = None) -> ConfigFlowResult:
        """Begin to search the network."""
        if not (area := await search.async_area(self.hass)).subnets:
            self._problem = Problem("no_private_network")
            return await self.async_step_network()
        self._searched = {"range": area.ranges, "further": str(len(area.further))}
        self._search = self.hass.async_create_task(
            search.async_search(area.hosts, self.async_update_progress),
            eager_start=False,
        )
        return await self.async_step_searching()

    async def async_step_searching(self, user_input: Input = None) -> ConfigFlowResult:
        """Show progress until the search has ended."""
        if not self._search.done():
            return self.async_show_progress(
                step_id="searching",
                progress_action="search",
                progress_task=self._search,
                description_placeholders=self._searched,
            )
        if self._search.result():
            return self.async_show_progress_done(next_step_id="pick")
        self._problem = Problem("nothing_found", self._searched)
        return self.async_show_progress_done(next_step_id=NETWORK)

    async def async_step_pick(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask which of the projectors found is meant, and go on as if it were typed."""
        if user_input is not None and CONF_HOST in user_input:
            return await self.async_step_network(user_input | {CONF_PROTOCOL: AUTO})
        return self.async_show_form(
            step_id="pick",
            data_schema=forms.pick_schema(self.hass, self._search.result()),
            description_placeholders=self._searched,
            last_step=False,
        )

    async def async_step_serial(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask for the port."""
        return await self._async_ask_for_place(SERIAL, user_input)

    async def async_step_network(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask for the address."""
        return await self._async_ask_for_place(NETWORK, user_input)

    async def _async_ask_for_place(self, link: str, typed: Input) -> ConfigFlowResult:
        self._link = link
        problem, self._problem = self._problem, None
        # After a progress step, the form's last input comes along once more.
        if typed is not None and problem is None:
            self._typed = typed
            place = forms.typed_place(link, typed)
            if not isinstance(place, Problem):
                return await self._async_begin_detection(place, typed[CONF_PROTOCOL])
            problem = place
        return self._form(link, forms.LINKS[link], self._typed, problem, False)

    # What answers there?

    async def _async_begin_detection(
        self, place: dict[str, Any], chosen: str
    ) -> ConfigFlowResult:
        hass, protocol = self.hass, None if chosen == AUTO else chosen
        self._target = Target(**place, protocol=protocol)
        free = await detection.async_free_ports(hass, self._others, place, protocol)
        if free == set():
            return await self.async_step_taken()
        self._detection = hass.async_create_task(
            self._async_detect(place, protocol, free), eager_start=False
        )
        return await self.async_step_detect()

    async def _async_detect(
        self, place: dict[str, Any], protocol: str | None, free: set[int] | None
    ) -> Found | None:
        """Return the find, or None if there is only what another entry has."""
        entry, progress = self._moved, self.async_update_progress
        async with detection.released(self.hass, entry):
            found = await (
                detection.async_detect(place, protocol, progress)
                if free is None
                else detection.async_detect_beside_entry(place[CONF_HOST], free)
            )
            password = entry.data.get(CONF_PASSWORD) if entry else None
            if (
                found
                and found.needs_password
                and password
                and await self._async_is_ours(found)
            ):
                with suppress(ProjectorError):
                    await check_password(found, password)
                    self._password = password
        return found

    async def async_step_detect(self, user_input: Input = None) -> ConfigFlowResult:
        """Show progress while the protocols are tried."""
        if not self._detection.done():
            return self.async_show_progress(
                step_id="detect",
                progress_action="detect",
                progress_task=self._detection,
            )
        try:
            found = self._detection.result()
        except Exception as error:  # noqa: BLE001 (the form explains it)
            self._problem = await forms.async_explain(self.hass, error, self._target)
            return self.async_show_progress_done(next_step_id=self._link)
        if found is None:
            return self.async_show_progress_done(next_step_id="taken")
        self._found = found
        return self.async_show_progress_done(next_step_id="found")

    # Reauthentication

    async def async_step_reauth(
        self, entry_data: Mapping[str, Any]
    ) -> ConfigFlowResult:
        """Take over from an entry whose projector has refused it."""
        return await self.async_step_reauth_confirm()

    async def async_step_reauth_confirm(
        self, user_input: Input = None
    ) -> ConfigFlowResult:
        """Ask for the password. The projector may have stopped wanting one since."""
        schema = forms.password_schema(required=False)
        # The entry is not released, as loading it again would end this flow.
        entry = self._get_reauth_entry()
        if async_identity(self.hass, entry).async_is_displaced():
            return self.async_abort(reason="stranger")
        if user_input is None:
            return self._form("reauth_confirm", schema, None, None)
        data = {key: it for key, it in entry.data.items() if key != CONF_PASSWORD}
        try:
            found = await detection.async_detect(data, data[CONF_PROTOCOL])
            if found.needs_password:
                typed = user_input.get(CONF_PASSWORD, "")
                data[CONF_PASSWORD] = await accepted_password(found, typed)
        except Exception as error:  # noqa: BLE001 (the form explains it)
            problem = await forms.async_explain(self.hass, error, Target())
            return self._form("reauth_confirm", schema, user_input, problem)
        return self.async_update_reload_and_abort(entry, data=data)

    # Discovery

    @override
    async def async_step_dhcp(
        self, discovery_info: DhcpServiceInfo
    ) -> ConfigFlowResult:
        """Take a host with a projector maker's MAC address, or with one of ours."""
        mac = format_mac(discovery_info.macaddress)
        async_leases(self.hass).async_announce(mac, discovery_info.ip)
        return await self._async_offer(discovery_info.ip, mac, attempt=0)

    @override
    async def async_step_integration_discovery(
        self, discovery_info: DiscoveryInfoType
    ) -> ConfigFlowResult:
        """Make another attempt at a host that did not answer."""
        mac, attempt = discovery_info[CONF_MAC], discovery_info[discovery.ATTEMPT]
        return await self._async_offer(discovery_info[CONF_HOST], mac, attempt)

    async def _async_offer(self, host: str, mac: str, attempt: int) -> ConfigFlowResult:
        """Show a card for a projector, unless it has an entry or is ignored."""
        self._discovered = host, mac
        host = self._discovered_host
        known = await discovery.async_tell_entries(self.hass, self._others, host, mac)
        await self.async_set_unique_id(mac, raise_on_progress=not known)
        if known:
            return await self.async_step_taken()
        self._abort_if_unique_id_configured()  # it is ignored
        if (found := await discovery.async_probe(host)) is None:
            key = self.context.get("discovery_key")
            discovery.async_try_again(self.hass, host, mac, attempt, key)
            return self.async_abort(reason="not_a_projector")
        self._found = found
        name = f"{BRANDS[found.protocol].name} ({host})"
        self.context["title_placeholders"] = {CONF_NAME: name}
        return await self.async_step_discovery_confirm()

    @property
    def _discovered_host(self) -> str:
        """Where the discovered host is now. A card can be days old."""
        host, mac = self._discovered
        lease = async_leases(self.hass).of(mac)
        return lease.address if lease else host

    async def async_step_discovery_confirm(
        self, user_input: Input = None
    ) -> ConfigFlowResult:
        """Ask whether to add it, and go on as if its address were typed."""
        host = self._discovered_host
        if user_input is not None:
            return await self.async_step_network({CONF_HOST: host, CONF_PROTOCOL: AUTO})
        self._set_confirm_only()
        return self.async_show_form(
            step_id="discovery_confirm",
            description_placeholders={
                "brand": BRANDS[self._found.protocol].name,
                CONF_HOST: host,
            },
            last_step=False,
        )
