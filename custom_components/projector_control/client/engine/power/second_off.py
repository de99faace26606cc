"""Some units accept a power-off and act only on a second one."""

from collections.abc import Callable
from contextlib import suppress

from ...vocabulary.errors import ProjectorError
from ...vocabulary.messages import Request
from ...vocabulary.profile import PowerDialect
from ..clock import Signal, now
from ..wire.sender import Priority, Sender, WithdrawnError
from .doubts import LastReport
from .machine import Evidence
from .reading import PowerReader
from .states import Power

# An "on" that comes later than this may be a new start by the remote.
_LATEST = 24.0


async def follow_power_off(
    request: Request,
    sender: Sender,
    dialect: PowerDialect,
    reader: PowerReader,
    news: Signal,
    wanted: Callable[[], bool],
) -> None:
    """Wait for the reports on an accepted power-off, while it is still `wanted`.

    If the unit goes on saying "on", it gets the command once more.
    """
    readiness = reader.readiness

    def is_open() -> bool:
        return readiness.power is Power.STOPPING and wanted()

    def is_ignored() -> bool:
        # A report that needs a second one shows a change, such as a new start.
        says_on = readiness.last_report is LastReport.ON
        return is_open() and says_on and not readiness.needs_second_read

    due = now() + dialect.second_off_after - readiness.seconds_in_state
    await news.until(lambda: not is_open(), due)
    # No report may have come yet: the reader asks for one as often as it may.
    await news.until(lambda: is_ignored() or not is_open(), due + _LATEST)
    if request.repeatable and is_ignored():
        with suppress(WithdrawnError, ProjectorError):
            await sender.ask(
                request,
                Priority.COMMAND,
                is_ignored,
                on_send=lambda: readiness.tell(Evidence.SECOND_OFF_SENT),
            )
    await news.until(lambda: not is_open())
