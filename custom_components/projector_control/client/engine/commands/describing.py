"""Make a call wait until a unit that lists its own inputs and features has done so."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from ...vocabulary.errors import (
    InvalidInputError,
    NoReplyError,
    NoValueError,
    RefusedError,
)
from ...vocabulary.settings import Setting
from ..clock import now
from ..polling.knowledge import Knowledge
from ..polling.schedule import Schedule
from .holding import HeldCall
from .read_back import ReadBack


async def describe(
    call: HeldCall,
    knowledge: Knowledge,
    schedule: Schedule,
    rows: Iterable[Setting],
    check: Callable[[], object],
) -> None:
    """Read the rows that describe the unit.

    `check` tests the caller's input. If that passes, a failed read does not matter.
    """
    try:
        for row in rows:
            try:
                await ReadBack(call, knowledge, row, readable=True).read()
            except RefusedError as error:
                if not error.is_final:
                    raise
            else:
                schedule.answered(row, now())
    except RefusedError, NoReplyError, NoValueError:
        with suppress(InvalidInputError):
            check()
            return
        raise
