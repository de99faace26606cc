"""Turn the client's errors into translated ones."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .client import InvalidInputError, ProjectorError
from .const import DOMAIN


def _translate(error: ProjectorError, setting: str) -> HomeAssistantError:
    invalid = isinstance(error, InvalidInputError)
    return (ServiceValidationError if invalid else HomeAssistantError)(
        translation_domain=DOMAIN,
        translation_key=error.cause,
        translation_placeholders={"setting": setting, **error.details},
    )


def describe(error: ProjectorError, setting: str = "power") -> str:
    """Return a client error in words, for the log."""
    return str(_translate(error, setting))


@contextmanager
def translated(setting: str) -> Iterator[None]:
    """Raise a client error as one that names the setting and the cause."""
    try:
        yield
    except ProjectorError as error:
        raise _translate(error, setting) from error
