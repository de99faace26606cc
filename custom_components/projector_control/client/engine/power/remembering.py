"""Carry across a reload or a restart what the first reports after it cannot tell."""

from dataclasses import replace
import time

from ...vocabulary.stored import StoredPower
from ..clock import now
from ..wire.sender import Sender
from .evidence import Evidence, Name
from .folding import fold
from .habits import Habit
from .reading import PowerReader
from .status import Command, PowerStatus, Stage, Timed, Wait

# What was stored longer ago says nothing about the projector's power now.
_MEMORY = 900
# The stored names of stages that an earlier release had.
_EARLIER_NAMES = {
    "just_off": "cooling_hidden",
    "cooling_off_line": "cooling_unreported",
    "unexplained": "was_on",
}


def export(power: PowerReader, sender: Sender) -> StoredPower:
    """Return it in a form that JSON can hold."""
    status = power.status
    running: dict[str, Timed[Name]] = {
        "cycle": status.cycle,
        "command": status.command,
        "safety_wait": status.wait,
    }
    return {
        "saved_at": time.time(),
        "was_on": status.stage.was_lit,
        "running": {
            name: (it.state.name.lower(), now() - it.since)
            for name, it in running.items()
            if it.state not in (Command.NONE, Wait.NONE, Wait.UNHEARD, Wait.BOOT)
        },
        "silent_for": max(sender.pacing.silent_until - now(), 0),
        "habits": sorted(power.habits.seen),
        "timings": {state: list(it) for state, it in power.habits.timings.items()},
        "wrong_secrets": sender.connection.codec.guard.strikes,
    }


def restore(power: PowerReader, sender: Sender, stored: StoredPower) -> None:
    """Take back what `export` gave, less the time that has passed."""
    sender.connection.codec.guard.strikes = stored.get("wrong_secrets", 0)
    power.habits.seen = {habit for habit in Habit if habit in stored["habits"]}
    for state, timings in power.habits.timings.items():
        timings.extend(stored.get("timings", {}).get(state, ()))
    if (age := max(time.time() - stored["saved_at"], 0)) >= _MEMORY:
        return
    sender.pacing.hush(now() + stored["silent_for"] - age)

    def timed[T: Name](name: str, otherwise: Timed[T]) -> Timed[T]:
        text, seconds = stored["running"].get(name, ("", 0))
        states = type(otherwise.state).__members__
        state = states.get(_EARLIER_NAMES.get(text, text).upper())
        return otherwise if state is None else Timed(state, now() - seconds - age)

    stages = {None: Stage.UNKNOWN, True: Stage.WAS_ON, False: Stage.WAS_OFF}
    unseen = Timed(stages[stored["was_on"]], now())
    status = replace(
        power.status,
        cycle=timed("absence", timed("cycle", unseen)),
        command=timed("command", power.status.command),
        wait=timed("safety_wait", power.status.wait),
    )
    if not _still_holds(status):
        status = replace(status, cycle=unseen)
    # A command that was on the wire will never have its answer.
    power.change_to(fold(status, Evidence.COMMAND_UNCLEAR, now()))


def _still_holds(status: PowerStatus) -> bool:
    """Whether a stored stage goes on. A transition does, until its time is up."""
    if not status.in_transition:
        return status.stage in (Stage.WAS_ON, Stage.PRESUMED_OFF)
    times = status.dialect.times
    longest = times.off_while_warming if status.is_lit else times.cool_down
    return now() < status.cycle.since + longest
