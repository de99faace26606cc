"""The config flow's questions about a projector that has answered, and its end."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from itertools import chain, count
import logging
from typing import Any, NamedTuple

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowResult,
    UnknownEntry,
)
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
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
    TextSelectorConfig,
    TextSelectorType,
)
import probatio

from ..client import (
    BRANDS,
    Found,
    InvalidInputError,
    NoReplyError,
    PasswordError,
    ProjectorError,
    check_password,
)
from ..const import CONF_BAUDRATE, CONF_PROJECTOR_ID, CONF_SOURCE_CODES, CONF_TEXT_FORM
from ..coordinator import ProjectorConfigEntry
from ..network.address import async_same_host, async_same_place, place_of
from ..network.mac import async_is_free, async_leased_mac, async_mac_of, async_set_mac
from .fields import dropdown

_LOGGER = logging.getLogger(__name__)

SERIAL, NETWORK = "serial", "network"
_PASSWORD_FIELD = TextSelector(
    TextSelectorConfig(type=TextSelectorType.PASSWORD, autocomplete="off")
)
# The options that hold only as long as these parts of an entry's data stay the same.
_TIED_OPTIONS = {
    CONF_PROJECTOR_ID: (CONF_DEVICE, CONF_BAUDRATE, CONF_HOST, CONF_PORT),
    CONF_SOURCE_CODES: (CONF_PROTOCOL, CONF_MODEL),
}


@asynccontextmanager
async def released(
    hass: HomeAssistant, entry: ProjectorConfigEntry | None
) -> AsyncIterator[None]:
    """Unload a running entry for a while, and load it again whatever happens.

    A serial port is exclusive, and many projectors take one connection only.
    """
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


class Problem(NamedTuple):
    """The key of an error's text, and its placeholders."""

    cause: str
    details: dict[str, str] | None = None


def explain(error: Exception, link: str) -> Problem:
    """Return what a form says about a failure."""
    if not isinstance(error, ProjectorError):
        _LOGGER.error("Unexpected error while asking the projector", exc_info=error)
        return Problem("unknown")
    silent = type(error) is NoReplyError
    return Problem(f"no_answer_{link}" if silent else error.cause, error.details)


class ProjectorSteps(ConfigFlow):
    """Asks only what the projector's answer has left open, then stores the entry."""

    _found: Found
    _password: str | None = None  # one that the projector has taken
    _discovered: tuple[str, str] | None = None  # a host and its MAC address

    async def async_step_found(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Begin with the first question. A progress step needs a step to end in."""
        return await self.async_step_lookalike()

    async def async_step_lookalike(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which brand it is, if several would have answered just so."""
        finds = {it.protocol: it for it in (self._found, *self._found.lookalikes)}
        if user_input is not None:
            self._found = finds[user_input[CONF_PROTOCOL]]
        elif len(finds) > 1:
            field = probatio.Required(CONF_PROTOCOL, default=self._found.protocol)
            brands = SelectSelectorConfig(
                options=list(finds),
                translation_key=CONF_PROTOCOL,
                mode=SelectSelectorMode.LIST,
            )
            return self.async_show_form(
                step_id="lookalike",
                data_schema=probatio.Schema({field: SelectSelector(brands)}),
                last_step=False,
            )
        return await self.async_step_same_host()

    async def async_step_same_host(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask before a host gets a second entry, by another protocol."""
        if user_input is None and (
            other := await self._async_entry_by_other_protocol()
        ):
            return self.async_show_form(
                step_id="same_host",
                description_placeholders={
                    "other": other.title,
                    "other_brand": BRANDS[other.data[CONF_PROTOCOL]].name,
                    "brand": BRANDS[self._found.protocol].name,
                },
            )
        return await self.async_step_password()

    async def async_step_password(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the password, if the projector does."""
        if not self._found.needs_password or self._password is not None:
            return await self.async_step_model()
        if user_input is None:
            return self._password_form("password", probatio.Required)
        password = user_input[CONF_PASSWORD].strip()
        try:
            async with released(self.hass, self._entry):
                await check_password(self._found, password)
        except Exception as error:  # noqa: BLE001 (the form explains it)
            return self._password_form("password", probatio.Required, user_input, error)
        self._password = password
        return await self.async_step_model()

    async def async_step_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the profile, if there is a choice."""
        found, entry = self._found, self._entry
        brand = BRANDS[found.protocol]
        if user_input is not None:
            return await self._async_finish(user_input[CONF_MODEL])
        if len(brand.profiles) == 1:
            return await self._async_finish(*brand.profiles)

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

    def _password_form(
        self,
        step_id: str,
        marker: type[probatio.Marker],
        typed: Mapping[str, Any] | None = None,
        failure: Exception | None = None,
    ) -> ConfigFlowResult:
        """Show the password's field with what was typed, and why that failed."""
        errors, details = {}, None
        if failure is not None:
            its_fault = isinstance(failure, InvalidInputError | PasswordError)
            cause, details = explain(failure, NETWORK)
            errors[CONF_PASSWORD if its_fault else CONF_BASE] = cause
        schema = probatio.Schema({marker(CONF_PASSWORD): _PASSWORD_FIELD})
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(schema, typed),
            errors=errors,
            description_placeholders=details,
        )

    @property
    def _entry(self) -> ProjectorConfigEntry | None:
        """The entry that is being moved, if one is."""
        moving = self.source == SOURCE_RECONFIGURE
        return self._get_reconfigure_entry() if moving else None

    @property
    def _other_entries(self) -> list[ProjectorConfigEntry]:
        entries = self._async_current_entries(include_ignore=False)
        return [it for it in entries if it.entry_id != self.context.get("entry_id")]

    async def _async_is_taken(self, place: Mapping[str, Any]) -> bool:
        for entry in self._other_entries:
            if await async_same_place(self.hass, place, entry.data):
                return True
        return False

    async def _async_entry_by_other_protocol(self) -> ProjectorConfigEntry | None:
        place, entry = place_of(self._found.endpoint), self._entry
        if entry and place.items() <= entry.data.items():
            return None  # it has been there all along
        for other in self._other_entries:
            differs = other.data[CONF_PROTOCOL] != self._found.protocol
            if differs and await async_same_host(self.hass, place, other.data):
                return other
        return None

    async def _async_mac(self, data: Mapping[str, Any]) -> str | None:
        """Return the MAC address of the host in an entry's data, if it is known."""
        host, entry = data.get(CONF_HOST), self._entry
        if self._discovered is not None and self._discovered[0] == host:
            return self._discovered[1]
        if entry and host is not None and host == entry.data.get(CONF_HOST):
            return async_mac_of(self.hass, entry)
        return await async_leased_mac(self.hass, data)

    async def _async_finish(self, model: str) -> ConfigFlowResult:
        found = self._found
        data = place_of(found.endpoint)
        data |= {CONF_PROTOCOL: found.protocol, CONF_MODEL: model}
        if found.addressing.text_form:
            data[CONF_TEXT_FORM] = True
        if found.needs_password:
            data[CONF_PASSWORD] = self._password
        options = {}
        if found.addressing.projector_id:
            options[CONF_PROJECTOR_ID] = found.addressing.projector_id

        mac = await self._async_mac(data)
        known = mac is not None and any(
            other.data[CONF_PROTOCOL] == found.protocol
            and async_mac_of(self.hass, other) == mac
            for other in self._other_entries
        )
        # Another flow may also have added it in the meantime.
        if known or await self._async_is_taken(data):
            return self.async_abort(reason="already_configured")

        if entry := self._entry:
            await async_set_mac(self.hass, entry, mac)
            return self.async_update_reload_and_abort(
                entry, data=data, options=_kept_options(entry, data) | options
            )
        free = mac is not None and async_is_free(self.hass, mac)
        await self.async_set_unique_id(mac if free else None, raise_on_progress=False)
        return self.async_create_entry(title=self._title(), data=data, options=options)

    def _title(self) -> str:
        """Return a name not yet in use. Titles are logged, so it has no address."""
        name = f"{BRANDS[self._found.protocol].name} projector"
        taken = {entry.title for entry in self._other_entries}
        numbered = (f"{name} {number}" for number in count(2))
        return next(title for title in chain([name], numbered) if title not in taken)


def _kept_options(
    entry: ProjectorConfigEntry, data: Mapping[str, Any]
) -> dict[str, Any]:
    return {
        option: value
        for option, value in entry.options.items()
        if all(data.get(k) == entry.data.get(k) for k in _TIED_OPTIONS.get(option, ()))
    }
