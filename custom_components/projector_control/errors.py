"""Turn the client's errors into translated ones."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .client import InvalidInputError, ProjectorError
from .const import DOMAIN


@contextmanager
def translated(setting: str) -> Iterator[None]:
    """Raise a client error as one that names the setting and the cause."""
    try:
        yield
    except ProjectorError as error:
        invalid = isinstance(error, InvalidInputError)
        raise (ServiceValidationError if invalid else HomeAssistantError)(
            translation_domain=DOMAIN,
            translation_key=error.cause,
            translation_placeholders={"setting": setting, **error.details},
        ) from error
