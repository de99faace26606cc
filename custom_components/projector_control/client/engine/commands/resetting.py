"""Run a command that cannot be undone, and find out what it has done.

A counter must go back. What a model's settings go back to is not known, so those are
only read afresh.
"""

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial

from ...vocabulary.errors import (
    NoReplyError,
    NoValueError,
    ProjectorError,
    RefusedError,
)
from ...vocabulary.order import Rank, rank_of
from ...vocabulary.settings import CORE_KEYS, Setting
from ..polling.knowledge import Knowledge
from ..polling.pending import EFFECT_TIME
from ..power.status import PowerStatus
from .calls import Calls
from .holding import HeldCall
from .life import Call
from .read_back import Patience, ReadBack

_PAUSE = 0.5
# By reset: the counters that it puts back.
_COUNTERS = {
    "lamp_hours": ("lamp_hours",),
    "lamp_1_hours": ("lamp_hours",),
    "lamp_2_hours": ("lamp_hours_2",),
    "both_lamp_hours": ("lamp_hours", "lamp_hours_2"),
    "filter_hours": ("filter_hours",),
}
# After these, what we last wrote says nothing about the unit, or about its picture.
_OF_EVERYTHING = ("factory", "settings")
_OF_THE_PICTURE = (
    *("picture_mode", "all_picture_modes", "image_settings", "three_d", "geometry"),
    *("color", "color_temperature", "color_match", "rgb_gain_offset"),
)


async def reset(
    calls: Calls, what: str, shown: Collection[str], *, reboot: bool
) -> None:
    """Run one of the profile's resets, and return once the `shown` keys are fresh."""
    knowledge, run = calls.knowledge, calls.commands.run
    counters = _COUNTERS.get(what, ())
    with calls.series() as series:
        with series.aside():
            # A unit that is still warming may acknowledge it and do nothing.
            await run(Call(), partial(_wait_while, lambda it: it.may_ignore_writes))
        before = dict(knowledge.values)
        await calls.press(knowledge.profile.resets[what], series)
        _forget_assumed(knowledge, what)
        for row in _readable(calls, counters):
            with series.aside():
                await run(
                    Call(), partial(_confirm, knowledge, row, before.get(row.key))
                )
        if reboot:
            await series.reboot()
    if reboot or not counters:
        # The reset is done, even if it has cut the link or the unit is off by now.
        with suppress(ProjectorError):
            rows = _readable(calls, {*shown, *CORE_KEYS})
            await run(Call(), partial(_read_afresh, knowledge, rows))


def _readable(calls: Calls, keys: Collection[str]) -> list[Setting]:
    rows = calls.knowledge.profile.settings.values()
    return [it for it in rows if it.key in keys and calls.schedule.worth_reading(it)]


def _forget_assumed(knowledge: Knowledge, what: str) -> None:
    if what in _OF_EVERYTHING:
        knowledge.forget_assumed()
    elif what in _OF_THE_PICTURE:
        for row in knowledge.profile.settings.values():
            is_adjustment = Rank.PRESET <= rank_of(row) < Rank.INDEPENDENT
            if is_adjustment and knowledge.is_assumed(row):
                knowledge.set(row.key, None)


async def _wait_while(holds: Callable[[PowerStatus], bool], held: HeldCall) -> None:
    while holds(held.power.status):
        await held.give_way(_PAUSE)


async def _confirm(
    knowledge: Knowledge, counter: Setting, before: object, held: HeldCall
) -> None:
    """Raise if a counter goes on reading as high as it was."""
    reader, patience = ReadBack(held, knowledge, counter, readable=True), Patience(held)
    while isinstance(hours := await reader.look(), int | float) and hours:
        if isinstance(before, int | float) and hours < before:
            return
        if not await patience.pause():
            raise ProjectorError("not_reset", value=hours)


async def _read_afresh(
    knowledge: Knowledge, rows: list[Setting], held: HeldCall
) -> None:
    await held.give_way(EFFECT_TIME)
    await _wait_while(lambda status: status.may_refuse_reads, held)
    for row in rows:
        try:
            with suppress(RefusedError, NoValueError):
                await ReadBack(held, knowledge, row, readable=True).read()
        except NoReplyError:
            if row.key in knowledge.answered:
                return  # each further read would only wait as long
        await held.give_way()
