"""Add a projector, move one, or give one its new password.

The steps stand in the order in which a user meets them: where the projector is, its
detection, the questions that its answer leaves open, and the entry. Reauthentication
and discovery follow. What the steps are made of is in `flow/`.
"""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_IGNORE,
    SOURCE_RECONFIGURE,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import (
    CONF_HOST,
    CONF_MAC,
    CONF_MODEL,
    CONF_NAME,
    CONF_PASSWORD,
    CONF_PIN,
    CONF_PROTOCOL,
)
from homeassistant.core import callback
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from homeassistant.helpers.typing import DiscoveryInfoType
import probatio

from .client import BRANDS, Found, ProjectorError, cannot_list_inputs, check_password
from .const import CONF_SOURCES, DOMAIN
from .coordinator import ProjectorConfigEntry
from .flow import detection, discovery, entries, forms
from .flow.forms import AUTO, NETWORK, SERIAL, Problem
from .flow.options import ProjectorOptionsFlow
from .loadable import async_loadable_entries, sound_data
from .network import search
from .network.address import place_of
from .network.identity import async_identity
from .network.leases import async_leases
from .network.mac import async_is_free

type _Input = dict[str, Any] | None


class ProjectorConfigFlow(ConfigFlow, domain=DOMAIN):
    """Finds a projector, asks only what its answer leaves open, and stores it."""

    VERSION = 1

    _link: str  # serial or network
    _search: asyncio.Task[dict[str, Found]]
    _searched: dict[str, str]  # the placeholders that say where it has looked
    _detection: asyncio.Task[Found | None]
    _found: Found
    _model: str
    _discovered: tuple[str, str]  # a host and its MAC address

    def __init__(self) -> None:
        self._typed: dict[str, Any] = {}  # in the link's form
        self._problem: Problem | None = None  # that this form has yet to show
        self._password: str | None = None  # one that the projector has taken
        self._keeps_pin = True

    @staticmethod
    @callback
    @override
    def async_get_options_flow(
        config_entry: ProjectorConfigEntry,
    ) -> ProjectorOptionsFlow:
        return ProjectorOptionsFlow()

    @property
    def _moved(self) -> ProjectorConfigEntry | None:
        """The entry that is being reconfigured, if one is."""
        moving = self.source == SOURCE_RECONFIGURE
        return self._get_reconfigure_entry() if moving else None

    @property
    def _others(self) -> list[ProjectorConfigEntry]:
        current = async_loadable_entries(self.hass)
        return [it for it in current if it.entry_id != self.context.get("entry_id")]

    def _form(
        self,
        step_id: str,
        schema: probatio.Schema,
        typed: Mapping[str, Any] | None,
        problem: Problem | None,
        last_step: bool | None = None,
    ) -> ConfigFlowResult:
        """Show a form with what was typed in it, and why that failed."""
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(schema, typed),
            errors={problem.field: problem.cause} if problem else {},
            description_placeholders=problem.details if problem else None,
            last_step=last_step,
        )

    # Where is it?

    @override
    async def async_step_user(self, user_input: _Input = None) -> ConfigFlowResult:
        return self.async_show_menu(
            step_id="user", menu_options=[SERIAL, NETWORK, "search"]
        )

    async def async_step_reconfigure(
        self, user_input: _Input = None
    ) -> ConfigFlowResult:
        """Start over, with the entry's values filled in."""
        self._typed = forms.as_typed(sound_data(self._get_reconfigure_entry()))
        return self.async_show_menu(
            step_id="reconfigure", menu_options=[SERIAL, NETWORK]
        )

    async def async_step_search(self, user_input: _Input = None) -> ConfigFlowResult:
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

    async def async_step_searching(self, user_input: _Input = None) -> ConfigFlowResult:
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

    async def async_step_pick(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask which of the projectors found is meant, and go on as if it were typed."""
        if user_input is not None and CONF_HOST in user_input:
            return await self.async_step_network(user_input | {CONF_PROTOCOL: AUTO})
        return self.async_show_form(
            step_id="pick",
            data_schema=forms.pick_schema(self.hass, self._search.result()),
            description_placeholders=self._searched,
            last_step=False,
        )

    async def async_step_serial(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask for the port."""
        return await self._async_ask_for_place(SERIAL, user_input)

    async def async_step_network(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask for the address."""
        return await self._async_ask_for_place(NETWORK, user_input)

    async def _async_ask_for_place(self, link: str, typed: _Input) -> ConfigFlowResult:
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

    async def async_step_detect(self, user_input: _Input = None) -> ConfigFlowResult:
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
            self._problem = forms.explain(error, self._link)
            return self.async_show_progress_done(next_step_id=self._link)
        if found is None:
            return self.async_show_progress_done(next_step_id="taken")
        self._found = found
        return self.async_show_progress_done(next_step_id="found")

    async def async_step_taken(self, user_input: _Input = None) -> ConfigFlowResult:
        """End the flow: the only projector there has an entry."""
        return self.async_abort(reason="already_configured")

    # What is still open? Each step passes on to the next if it has nothing to ask.

    async def async_step_found(self, user_input: _Input = None) -> ConfigFlowResult:
        """Begin with the first question. A progress step needs a step to end in."""
        return await self.async_step_shared_protocol()

    async def async_step_shared_protocol(
        self, user_input: _Input = None
    ) -> ConfigFlowResult:
        """Say how to get the maker's own protocol, if the projector has refused it."""
        if user_input is None and self._found.stands_in_for:
            return self.async_show_form(
                step_id="shared_protocol",
                description_placeholders={
                    "brand": BRANDS[self._found.stands_in_for].name,
                    "shared": BRANDS[self._found.protocol].name,
                },
            )
        return await self.async_step_lookalike()

    async def async_step_lookalike(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask which brand it is, if several would have answered just so."""
        finds = {it.protocol: it for it in (self._found, *self._found.lookalikes)}
        if user_input is not None:
            self._found = finds[user_input[CONF_PROTOCOL]]
        elif len(finds) > 1:
            return self._form(
                "lookalike", forms.brand_schema([*finds]), {}, None, False
            )
        return await self.async_step_same_host()

    async def async_step_same_host(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask before a host gets a second entry, by another protocol."""
        found, entry = self._found, self._moved
        stays = entry and place_of(found.endpoint).items() <= entry.data.items()
        other = await entries.async_entry_by_other_protocol(
            self.hass, self._others, found
        )
        if user_input is None and other and not stays:
            return self.async_show_form(
                step_id="same_host",
                description_placeholders={
                    "other": other.title,
                    "other_brand": BRANDS[other.data[CONF_PROTOCOL]].name,
                    "brand": BRANDS[found.protocol].name,
                },
            )
        return await self.async_step_password()

    async def async_step_password(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask for the password, if the projector does. Empty means the stored one."""
        if not self._found.needs_password or self._password is not None:
            return await self.async_step_pin()
        stored = self._moved.data.get(CONF_PASSWORD, "") if self._moved else ""
        schema = forms.password_schema(required=not stored)
        if user_input is None:
            return self._form("password", schema, None, None)
        password = user_input.get(CONF_PASSWORD, "").strip() or stored
        try:
            async with detection.released(self.hass, self._moved):
                await check_password(self._found, password)
        except Exception as error:  # noqa: BLE001 (the form explains it)
            problem = forms.explain_login(error)
            return self._form("password", schema, user_input, problem)
        self._password = password
        return await self.async_step_pin()

    async def async_step_pin(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask before the stored PIN goes to what may be another projector."""
        if user_input is not None:
            self._keeps_pin = user_input[forms.KEEP_PIN]
        elif (
            self._moved is not None
            and CONF_PIN in self._moved.options
            and BRANDS[self._found.protocol].addressable
            and not await self._async_is_ours(self._found)
        ):
            return self._form("pin", forms.PIN_SCHEMA, None, None, False)
        return await self.async_step_model()

    async def _async_is_ours(self, found: Found) -> bool:
        """Whether the find may have the reconfigured entry's secrets, unasked."""
        identity = async_identity(self.hass, self._get_reconfigure_entry())
        place = place_of(found.endpoint)
        return await identity.async_may_send_secrets(place, found.protocol)

    async def async_step_model(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask for the profile, if there is a choice."""
        found, entry = self._found, self._moved
        brand = BRANDS[found.protocol]
        if user_input is not None:
            return await self._async_take_model(user_input[CONF_MODEL])
        if len(brand.profiles) == 1:
            return await self._async_take_model(*brand.profiles)
        stored = sound_data(entry) if entry else {}
        same_brand = stored.get(CONF_PROTOCOL) == found.protocol
        before = stored.get(CONF_MODEL) if same_brand else None
        default = found.model or before or brand.default_model
        return self.async_show_form(
            step_id="model",
            data_schema=forms.model_schema(brand.profiles, default),
            description_placeholders={"brand": brand.name},
            last_step=entry is not None,
        )

    async def _async_take_model(self, model: str) -> ConfigFlowResult:
        self._model = model
        is_new = self._moved is None
        if is_new and await cannot_list_inputs(self._found, model, self._password):
            return await self.async_step_sources()
        return await self._async_finish({})

    async def async_step_sources(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask which inputs it has. With none chosen, all are listed."""
        if user_input is not None:
            chosen = user_input if user_input.get(CONF_SOURCES) else {}
            return await self._async_finish(chosen)
        profile = BRANDS[self._found.protocol].profiles[self._model]
        return self._form("sources", forms.sources_schema(profile), None, None, True)

    # The entry

    async def _async_finish(self, chosen: Mapping[str, Any]) -> ConfigFlowResult:
        hass, found, entry, others = self.hass, self._found, self._moved, self._others
        data = entries.data_for(found, self._model, self._password)
        options = {**entries.options_for(found, data, entry), **chosen}
        if not self._keeps_pin:
            options.pop(CONF_PIN, None)
        mac = await entries.async_leased_mac(hass, data)
        known = mac is not None and entries.has_entry(hass, others, mac, found.protocol)
        # Another flow may also have added it in the meantime.
        if known or await entries.async_is_taken(hass, others, data):
            return await self.async_step_taken()
        if entry:
            await async_identity(hass, entry).async_take_word(data)
            return self.async_update_reload_and_abort(entry, data=data, options=options)
        free = mac is not None and async_is_free(hass, mac)
        await self.async_set_unique_id(mac if free else None, raise_on_progress=False)
        title = entries.title_for(found, others)
        return self.async_create_entry(title=title, data=data, options=options)

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        if self.source != SOURCE_IGNORE:
            async_identity(self.hass, result["result"]).async_trust()
        return result

    # Reauthentication

    async def async_step_reauth(
        self, entry_data: Mapping[str, Any]
    ) -> ConfigFlowResult:
        """Take over from an entry whose projector has refused it."""
        return await self.async_step_reauth_confirm()

    async def async_step_reauth_confirm(
        self, user_input: _Input = None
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
                data[CONF_PASSWORD] = user_input.get(CONF_PASSWORD, "").strip()
                await check_password(found, data[CONF_PASSWORD])
        except Exception as error:  # noqa: BLE001 (the form explains it)
            problem = forms.explain_login(error)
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
        self, user_input: _Input = None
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
