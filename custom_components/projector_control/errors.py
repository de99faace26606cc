"""Turn the client's errors into translated ones, in the words of the screen."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, async_get_hass
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.translation import (
    async_get_cached_translations,
    async_load_integrations,
)

from .client import InvalidInputError, ProjectorError
from .const import DOMAIN
from .option_lists import names_in

POWER = "power"
# Where the name of a setting or an action may stand, in the order of looking.
_NAME_PATHS = (
    "common.{}",
    "services.{}.name",
    *(f"entity.{platform}.{{}}.name" for platform in Platform),
)


def _text(path: str) -> str | None:
    """Return one of our texts in the home's language, as core knows no user's."""
    hass, category = async_get_hass(), path.partition(".")[0]
    texts = async_get_cached_translations(hass, hass.config.language, category, DOMAIN)
    return texts.get(f"component.{DOMAIN}.{path}")


def screen_name(key: str) -> str:
    """Return what the screen calls a setting. One without an entity goes by its key."""
    names = (_text(path.format(key)) for path in _NAME_PATHS)
    return next(filter(None, names), key)


def _option_name(entry: ConfigEntry | None, key: str, slug: str) -> str:
    own = names_in(entry.options, key).get(slug) if entry else None
    return own or _text(f"entity.select.{key}.state.{slug}") or slug


def placeholders(entry: ConfigEntry | None, setting: str) -> dict[str, str]:
    """Return what every error says: which projector, and which setting or action."""
    return {
        "projector": entry.title if entry else "",
        "subject": screen_name(setting),
        "setting": setting,  # the key, for whoever handles the error
    }


def translate(
    error: ProjectorError, entry: ConfigEntry | None, setting: str
) -> HomeAssistantError:
    """Return a client error as one that names the projector, setting and cause."""
    details, cause = dict(error.details), error.cause
    if details.get("options") == "":
        cause = "nothing_to_choose"
    choice = details.get("choice", setting)
    for detail in details.keys() & {"option", "value"}:
        details[f"{detail}_name"] = _option_name(entry, choice, details[detail])
    if "choice" in details:
        details["choice_name"] = screen_name(choice)
    hint = _text(f"common.{'power' if setting == POWER else 'setting'}_refused")
    invalid = isinstance(error, InvalidInputError)
    return (ServiceValidationError if invalid else HomeAssistantError)(
        translation_domain=DOMAIN,
        translation_key=cause,
        translation_placeholders={
            **placeholders(entry, setting),
            "hint": hint or "",
            **details,
        },
    )


def describe(error: ProjectorError, setting: str = POWER) -> str:
    """Return a client error in words, for a log line that names the projector."""
    return str(translate(error, None, setting)).removeprefix(": ")


async def async_translate_early(
    hass: HomeAssistant, error: ProjectorError, entry: ConfigEntry, setting: str
) -> HomeAssistantError:
    """Return an error in words. Until we are set up, core would show only its key."""
    await async_load_integrations(hass, {DOMAIN})
    worded = translate(error, entry, setting)
    message = _text(f"exceptions.{worded.translation_key}.message") or error.cause
    return type(worded)(
        message.format_map(worded.translation_placeholders or {}),
        translation_domain=DOMAIN,
        translation_key=worded.translation_key,
        translation_placeholders=worded.translation_placeholders,
    )


@contextmanager
def translated(entry: ConfigEntry, setting: str) -> Iterator[None]:
    """Raise a client error as `translate` words it."""
    try:
        yield
    except ProjectorError as error:
        raise translate(error, entry, setting) from error
