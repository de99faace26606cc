"""Reach a target by steps, for a level or a choice that cannot be written directly.

A step is never repeated blindly. Only a read says whether it has worked.
"""

from dataclasses import dataclass
from functools import partial
from operator import ne

from ...vocabulary.errors import (
    IgnoredError,
    NoReplyError,
    ProjectorError,
    RefusedError,
)
from ...vocabulary.messages import Request
from ...vocabulary.settings import Choice, Level, Value
from ..polling.pending import Effect
from ..wire.sender import Priority
from .read_back import ATTEMPTS, ReadBack

# Steps between two reads. Reading after each one would halve a slider's speed.
_BURST = 32


def _stopped_at(value: object) -> ProjectorError:
    return ProjectorError("not_reached", value=value)


async def _step(
    reader: ReadBack, request: Request, effect: Effect
) -> ProjectorError | None:
    """Send a step, and return what went wrong with it, if anything did."""
    try:
        await reader.send(request, effect, Priority.STEP)
    except (NoReplyError, RefusedError) as error:
        return error
    return None


def _is_worth_repeating(failure: ProjectorError | None, times_unmoved: int) -> bool:
    """Whether a step that moved nothing gets another try. Only a lost one does."""
    return isinstance(failure, NoReplyError) and times_unmoved < ATTEMPTS


async def cycle_to(reader: ReadBack, request: Request, target: Value) -> None:
    """Press until the target shows or the options have come round."""
    assert isinstance(reader.setting, Choice)
    start = current = await reader.current(target)
    times_unmoved = 0
    # Twice the table's length, as the unit may have options that the table lacks.
    for _ in range(2 * len(reader.setting.codes) + ATTEMPTS):
        if current == target:
            return
        before = current
        failure = await _step(reader, request, partial(ne, before))
        await reader.call.give_way()
        current = await reader.current(target)
        if current == before:
            times_unmoved += 1
            if not _is_worth_repeating(failure, times_unmoved):
                raise failure or IgnoredError(value=current)
        elif current == start:
            break
        else:
            times_unmoved = 0
    if current != target:
        raise _stopped_at(current)


async def step_to(reader: ReadBack, level: Level, target: int) -> None:
    """Step toward the target, never sending more steps than it is away."""
    walk = _Walk(reader, level, target, await _number(reader))
    while walk.can_get_closer and await walk.go_on():
        pass
    if walk.distance > level.tolerance:
        raise _stopped_at(walk.current)


async def step_once(reader: ReadBack, level: Level, target: int) -> int:
    """Take one step toward the target, and return the level from before it."""
    walk = _Walk(reader, level, target, start := await _number(reader))
    await walk.go_on()
    return start


async def _number(reader: ReadBack, expected: int | None = None) -> int:
    seen = await reader.current(expected)
    assert isinstance(seen, int)
    return seen


def _has_moved(start: int, by: int, seen: object) -> bool:
    return isinstance(seen, int) and abs(seen - start) >= by


@dataclass
class _Walk:
    """A level on its way to a target."""

    reader: ReadBack
    level: Level
    target: int
    current: int
    # How far one step goes, once the first has been read back alone. The others may
    # differ from it by the level's tolerance.
    stride: int | None = None
    times_unmoved: int = 0

    @property
    def distance(self) -> int:
        return abs(self.target - self.current)

    @property
    def can_get_closer(self) -> bool:
        return self.distance >= (self.stride or 1)

    async def go_on(self) -> bool:
        """Send one burst of steps and read it back. Return whether to send another."""
        before, distance_before = self.current, self.distance
        sent, failure = await self._send_burst()
        moved = sent * (self.stride or 1)
        expected = before + (moved if self.target > before else -moved)
        self.current = await _number(self.reader, expected)
        if self.current != before:
            self.stride = self.stride or abs(self.current - before)
            self.times_unmoved = 0
            return self.distance < distance_before
        if failure is None and self.distance <= self.level.tolerance:
            return False  # it is at the end of its own range
        self.times_unmoved += 1
        if _is_worth_repeating(failure, self.times_unmoved):
            return True
        if self.stride and not isinstance(failure, NoReplyError):
            raise _stopped_at(self.current)
        raise failure or IgnoredError(value=self.current)

    async def _send_burst(self) -> tuple[int, ProjectorError | None]:
        """Send as many steps as cannot pass the target, up to one that fails.

        Return how many were sent, and that failure.
        """
        level = self.level
        request = level.up if self.target > self.current else level.down
        assert request is not None
        count = shortest = 1
        if self.stride is not None:
            longest = self.stride + level.tolerance
            shortest = max(self.stride - level.tolerance, 1)
            count = min(max(self.distance // longest, 1), _BURST)
        for sent in range(1, count + 1):
            await self.reader.call.give_way()
            shows_in = partial(_has_moved, self.current, sent * shortest)
            if failure := await _step(self.reader, request, shows_in):
                return sent, failure
        return count, None
