"""The config flow's second half: from a projector that has answered to its entry.

The steps stand in the order in which a user meets them. Each passes on to the next if
it has nothing to ask.
"""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_IGNORE,
    SOURCE_RECONFIGURE,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import CONF_MODEL, CONF_PASSWORD, CONF_PIN, CONF_PROTOCOL
import probatio

from ..client import BRANDS, Found, Target, accepted_password, cannot_list_inputs
from ..const import CONF_SOURCES
from ..coordinator import ProjectorConfigEntry
from ..loadable import async_loadable_entries, sound_data
from ..network.address import place_of
from ..network.identity import async_identity
from ..network.mac import async_is_free
from . import detection, entries, forms
from .forms import Input, Problem


class QuestionsFlow(ConfigFlow):
    """Asks only what a projector's answer leaves open, and stores it."""

    _found: Found
    _model: str
    _password: str | None = None  # one that the projector has taken
    _keeps_pin = True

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

    # What is still open?

    async def async_step_found(self, user_input: Input = None) -> ConfigFlowResult:
        """Begin with the first question. A progress step needs a step to end in."""
        return await self.async_step_shared_protocol()

    async def async_step_shared_protocol(
        self, user_input: Input = None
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

    async def async_step_lookalike(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask which brand it is, if several would have answered just so."""
        finds = {it.protocol: it for it in (self._found, *self._found.lookalikes)}
        if user_input is not None:
            self._found = finds[user_input[CONF_PROTOCOL]]
        elif len(finds) > 1:
            return self._form(
                "lookalike", forms.brand_schema([*finds]), {}, None, False
            )
        return await self.async_step_same_host()

    async def async_step_same_host(self, user_input: Input = None) -> ConfigFlowResult:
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

    async def async_step_password(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask for the password, if the projector does. Empty means the stored one."""
        if not self._found.needs_password or self._password is not None:
            return await self.async_step_pin()
        stored = self._moved.data.get(CONF_PASSWORD, "") if self._moved else ""
        schema = forms.password_schema(required=not stored)
        if user_input is None:
            return self._form("password", schema, None, None)
        typed = user_input.get(CONF_PASSWORD, "")
        try:
            async with detection.released(self.hass, self._moved):
                self._password = await accepted_password(self._found, typed or stored)
        except Exception as error:  # noqa: BLE001 (the form explains it)
            problem = await forms.async_explain(self.hass, error, Target())
            return self._form("password", schema, user_input, problem)
        return await self.async_step_pin()

    async def async_step_pin(self, user_input: Input = None) -> ConfigFlowResult:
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

    async def async_step_model(self, user_input: Input = None) -> ConfigFlowResult:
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

    async def async_step_sources(self, user_input: Input = None) -> ConfigFlowResult:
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

    async def async_step_taken(self, user_input: Input = None) -> ConfigFlowResult:
        """End the flow: the only projector there has an entry."""
        return self.async_abort(reason="already_configured")
