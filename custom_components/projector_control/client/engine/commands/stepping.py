"""Reach a target by steps, for a level or a choice that cannot be written directly."""

from ...errors import IgnoredError, NoReplyError, ProjectorError, RefusedError
from ...messages import Request
from ...settings import Choice, Level, Value
from ..wire.sender import Priority
from .read_back import ATTEMPTS, ReadBack

# Steps between two reads. Reading after each one would halve a slider's speed.
_BURST = 32


def _stopped_at(value: object) -> ProjectorError:
    return ProjectorError("not_reached", value=value)


async def cycle_to(reader: ReadBack, request: Request, target: Value) -> None:
    """Press until the target shows or the options have come round."""
    assert isinstance(reader.setting, Choice)
    start = current = await reader.read(target)
    stuck = 0
    # Twice the table's length, as the unit may have options that it lacks.
    for _ in range(2 * len(reader.setting.codes) + ATTEMPTS):
        if current == target:
            return
        before, failure = current, await _try(reader, request)
        await reader.call.give_way()
        current = await reader.read_until(
            lambda seen: seen != before or failure is not None,  # noqa: B023
            target,
        )
        stuck = stuck + 1 if current == before else 0
        if stuck and (stuck >= ATTEMPTS or not isinstance(failure, NoReplyError)):
            raise failure or IgnoredError(value=current)
        if not stuck and current == start:
            break
    if current != target:
        raise _stopped_at(current)


async def step_to(reader: ReadBack, level: Level, target: int) -> None:
    """Step toward the target, never sending more steps than it is away."""
    current = await reader.read()
    assert isinstance(current, int)
    stride, stuck, slack = 0, 0, level.tolerance
    while distance := target - current:
        request = level.up if distance > 0 else level.down
        assert request is not None
        if abs(distance) < stride:
            break
        # The first step is read back alone, to see how far one step goes. The others
        # may differ from it by the level's tolerance.
        count = min(abs(distance) // (stride + slack) or 1, _BURST) if stride else 1
        before, least = current, max(stride - slack, 1)
        current, failure = await _burst(reader, request, count, before, least)
        if moved := abs(current - before):
            stride, stuck = stride or moved, 0
            if abs(target - current) >= abs(distance):
                break
        elif abs(distance) <= slack and failure is None:  # the end of its own range
            break
        elif (stuck := stuck + 1) >= ATTEMPTS or not isinstance(failure, NoReplyError):
            if stride and not isinstance(failure, NoReplyError):
                raise _stopped_at(current)
            raise failure or IgnoredError(value=current)
    if abs(target - current) > slack:
        raise _stopped_at(current)


async def _burst(
    reader: ReadBack, request: Request, count: int, before: int, stride: int
) -> tuple[int, ProjectorError | None]:
    """Send steps until one fails. Return where they led, and that failure."""
    accepted, failure = 0, None
    while accepted < count:
        await reader.call.give_way()
        if failure := await _try(reader, request):
            break
        accepted += 1
    seen = await reader.read_until(
        lambda seen: isinstance(seen, int) and abs(seen - before) >= accepted * stride
    )
    assert isinstance(seen, int)
    return seen, failure


async def _try(reader: ReadBack, request: Request) -> ProjectorError | None:
    """Send a step. Whether it worked is for the next read to say."""
    try:
        await reader.call.ask(request, Priority.STEP)
    except (NoReplyError, RefusedError) as error:
        return error
    return None
