"""Read all that a projector can safely be asked, through the integration's client.

Set-up asks the owner for the model, and nobody is asked here. So the projector gets
only what does no harm to any model that it could be.
"""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from custom_components.projector_control.client import (
    BRANDS,
    SIGNAL,
    Config,
    Found,
    PowerState,
    Profile,
    Projector,
    ProjectorError,
    Setting,
    Value,
)

# Seconds for a warm-up and all reads. Some models seem to warm up for ever, unless
# they are read with their own profile.
TIME_LIMIT = 240
_POLL_INTERVAL = 2

# Gets what is being done, and the share of it that is done.
type Progress = Callable[[str, float], None]


@dataclass(frozen=True)
class Survey:
    """What a projector has told."""

    profile: str
    power: PowerState | None
    rows: dict[str, Setting]  # of the values
    values: dict[str, Value]
    diagnostics: dict[str, Any]  # the exchanges, less what is private
    timed_out: bool


async def survey(found: Found, password: str | None, progress: Progress) -> Survey:
    """Read the projector, or raise if it has stopped answering."""
    candidates = _candidates(found)
    name = found.model or BRANDS[found.protocol].default_model or next(iter(candidates))
    gap = max(profile.gap for profile in candidates.values())
    await asyncio.sleep(max(gap, found.needs_silence))
    projector = Projector(
        Config(
            endpoint=found.endpoint,
            protocol=found.protocol,
            model=name,
            addressing=replace(found.addressing, password=password),
            gap=gap,
        )
    )
    # Without a usual profile, one model's read may be another's command.
    rivals = [] if projector.brand.default_model else list(candidates.values())
    try:
        with suppress(TimeoutError):
            async with asyncio.timeout(TIME_LIMIT) as limit:
                await _wait_until_safe(projector, progress)
                await _read_settings(projector, rivals, progress)
        rows = {
            key: row
            for key, row in projector.profile.settings.items()
            if _is_safe(row, rivals) and key in projector.knowledge.answered
        }
        values = {key: projector.knowledge.values.get(key) for key in sorted(rows)}
        told = {key: value for key, value in values.items() if value is not None}
        exchanges = projector.diagnostics()
        return Survey(name, projector.power, rows, told, exchanges, limit.expired())
    finally:
        await projector.close()


def _candidates(found: Found) -> dict[str, Profile]:
    """Return the profiles that the find may have."""
    brand = BRANDS[found.protocol]
    if found.model:
        return {found.model: brand.profiles[found.model]}
    would_have_told = {probe.bare_model for probe in brand.probes}
    return {k: it for k, it in brand.profiles.items() if k not in would_have_told}


async def _wait_until_safe(projector: Projector, progress: Progress) -> None:
    """Learn the power state, and sit out a warm-up."""
    while projector.power is None:
        await projector.confirm_standby()  # this asks for nothing but the power state
        _raise_if_lost(projector)
    # It may have come on just now, and one that has this wait hides its warm-up.
    seconds = int(projector.profile.power.warm_up_wait or 0) if projector.is_on else 0
    for second in range(seconds):
        progress(
            f"Leaving it alone for {seconds} s, as it may be starting", second / seconds
        )
        await asyncio.sleep(1)
    for second in range(0, TIME_LIMIT, _POLL_INTERVAL):
        # With no time to spare, a poll reads little but power and the unit's own lists.
        await projector.poll((), 0)
        _raise_if_lost(projector)
        if projector.power is not PowerState.WARMING:
            return
        progress("Waiting for the end of its warm-up", second / TIME_LIMIT)
        await asyncio.sleep(_POLL_INTERVAL)


async def _read_settings(
    projector: Projector, rivals: list[Profile], progress: Progress
) -> None:
    """Read each setting once. The client holds a read for as long as it could harm."""
    asked: set[str] = set()
    while projector.power is PowerState.ON:
        # A reply can add rows, so they are listed afresh.
        left = [row for row in _rows(projector, rivals) if row.key not in asked]
        if not left:
            return
        progress("Reading its settings", len(asked) / (len(asked) + len(left)))
        asked.add(left[0].key)
        with suppress(ProjectorError):  # most units lack some
            await projector.get(left[0].key)
        _raise_if_lost(projector)


def _raise_if_lost(projector: Projector) -> None:
    if projector.failure is not None:
        raise projector.failure


def _rows(projector: Projector, rivals: list[Profile]) -> Iterator[Setting]:
    """Yield what is worth reading, in the order in which to read it."""
    has_signal = projector.value(SIGNAL) is not False
    # A reply soon after a private one is hidden in the report too, so those come last.
    for row in sorted(
        projector.profile.settings.values(),
        key=lambda row: (is_private(row), row.needs_signal),
    ):
        if _is_safe(row, rivals) and (has_signal or not row.needs_signal):
            yield row


def _is_safe(row: Setting, rivals: list[Profile]) -> bool:
    """Whether it can be read, and its request means the same to each rival profile."""
    if row.read is None or row.doubtful:
        return False
    theirs = (profile.settings.get(row.key) for profile in rivals)
    return all(other and other.read == row.read for other in theirs)


def is_private(row: Setting) -> bool:
    """Whether its value tells which unit this is, or where."""
    return row.read is not None and row.read.private
