"""Some units accept a power-off and act only on a second one."""

from collections.abc import Callable
from contextlib import suppress
import logging

from ...errors import ProjectorError
from ...messages import Request
from ..clock import Signal, now
from ..wire.sender import Priority, Sender, WithdrawnError
from .reading import PowerReader
from .states import Power

_LOGGER = logging.getLogger(__name__)

_SECOND_OFF_AFTER = 5.0


async def send_off_again(
    request: Request,
    sender: Sender,
    reader: PowerReader,
    news: Signal,
    wanted_on: Callable[[], object],
) -> None:
    """Repeat an accepted power-off, once, if the unit goes on saying "on"."""
    readiness = reader.readiness

    def needed() -> bool:
        return readiness.power is Power.STOPPING and not wanted_on()

    over = await news.until(lambda: not needed(), now() + _SECOND_OFF_AFTER)
    if request.repeatable and not over:
        with suppress(WithdrawnError, ProjectorError):
            await reader.read(Priority.COMMAND)  # no report may have come yet
            await sender.ask(request, Priority.COMMAND, needed)
    await news.until(lambda: not needed())
    if readiness.is_on:
        _LOGGER.warning("The projector accepted a power-off but has stayed on")
