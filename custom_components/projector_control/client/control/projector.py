"""One projector: the client's public face."""

from collections.abc import Callable, Collection, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

from ..brands import BRANDS
from ..engine.clock import now
from ..engine.commands.calls import Calls
from ..engine.commands.holding import Commands
from ..engine.commands.queue import CallQueue
from ..engine.commands.resetting import reset
from ..engine.commands.series import Series
from ..engine.commands.sets import Sets
from ..engine.commands.taps import Tap
from ..engine.polling.faults import Faults
from ..engine.polling.knowledge import Knowledge
from ..engine.polling.picture import Picture
from ..engine.polling.poller import Poller
from ..engine.polling.schedule import Schedule
from ..engine.power import remembering
from ..engine.power.attempts import Wake
from ..engine.power.evidence import NOTICES, Evidence
from ..engine.power.lingering import may_have_changed
from ..engine.power.reading import RETRY_INTERVAL, PowerReader
from ..engine.power.status import PowerStatus, Wish
from ..engine.power.switching import PowerSwitch
from ..engine.power.tracker import Listener
from ..engine.wire.connection import Connection
from ..vocabulary.endpoints import Endpoint, NetworkEndpoint
from ..vocabulary.errors import (
    InvalidInputError,
    ProjectorError,
)
from ..vocabulary.gate import Gate
from ..vocabulary.messages import Addressing, Notice, PowerState, Reply, Request
from ..vocabulary.profile import Profile
from ..vocabulary.settings import (
    HIDING_KEYS,
    PASSING_KEYS,
    PROBLEM,
    SOURCE,
    Action,
    Level,
    Setting,
    Text,
    Value,
    find,
    pick,
)
from ..vocabulary.stored import StoredPower
from .corrections import Correction, with_source_codes
from .keys import Keys
from .raw_commands import RawCommands
from .screening import ScreenedSender, Screening


@dataclass(frozen=True, kw_only=True)
class Config:
    """Which projector, where, and the user's adjustments."""

    endpoint: Endpoint
    protocol: str
    model: str
    name: str = "The projector"  # for the log
    addressing: Addressing = field(default=Addressing(), repr=False)
    gap: float = 0  # it can only widen the profile's
    max_volume: int | None = None
    silent_standby: bool = False
    source_codes: Mapping[str, str] = field(default_factory=dict)  # as typed
    codes: Collection[Correction] = ()
    commands: Mapping[str, Request] = field(default_factory=dict, repr=False)  # by name
    # In place of the profile's safety waits, where it has them.
    warm_up_wait: float | None = None
    cool_down_wait: float | None = None


class Projector:
    """Reads, writes, holds, and learns what this unit supports.

    Create it inside the event loop. It connects when first needed, and again after
    any failure. `on_change` is called when anything that it shows has changed. For a
    change of the power `status`, `on_status` first gets the old one and the new.
    """

    def __init__(self, config: Config) -> None:
        self.brand = BRANDS[config.protocol]
        self.on_change: Callable[[], None] = lambda: None
        self.on_status: Listener = lambda before, after: None
        self.on_fault: Callable[[str], None] = lambda fault: None
        self.knowledge = Knowledge(
            config.name,
            with_source_codes(
                self.brand.profiles[config.model],
                self.brand.notation,
                config.source_codes,
                config.codes,
            ),
            self.brand.notation,
            config.max_volume,
            lambda: self.on_change(),
        )
        self._faults = Faults(self.knowledge, lambda fault: self.on_fault(fault))
        self._config = config

        dialect = self.profile.power.with_waits(
            config.warm_up_wait, config.cool_down_wait
        )
        if config.silent_standby:
            dialect = replace(dialect, silent_standby=True, confirms_off=False)
        codec = self.brand.codec(config.addressing)
        endpoint = self.brand.framed(config.endpoint)
        connection = Connection(endpoint, codec, self._noticed)
        self._sender = ScreenedSender(connection, max(self.profile.gap, config.gap))
        self._power = PowerReader(self._sender, dialect)
        self.picture = Picture(self._power, self.knowledge, lambda: self.on_change())
        self._power.listeners += [self._power_changed]
        self._switch = PowerSwitch(self._sender, self._power, config.name)
        self._screening = Screening(
            self._sender, self._power, self.knowledge, self.brand
        )
        self._queue = CallQueue(self._power.news)
        self._commands = Commands(self._sender, self._power, self._switch, self._queue)
        self._schedule = Schedule(self.knowledge)
        self._calls = Calls(self._commands, self.knowledge, self._schedule)
        self.sets = Sets(self._calls)
        self._raw = RawCommands(self._calls)
        self._keys = Keys(self._calls, self._raw, config.commands)
        self._poller = Poller(self._sender, self._power, self.knowledge, self._schedule)

    @property
    def profile(self) -> Profile:
        """This unit's tables. They may change once it has said what it has."""
        return self.knowledge.profile

    @property
    def status(self) -> PowerStatus:
        """All that is known of its power."""
        return self._power.status

    @property
    def transition_end(self) -> float | None:
        """The event loop's time at which this warm-up or cool-down should end."""
        return self._power.habits.expected_end(self.status)

    @property
    def power(self) -> PowerState | None:
        """The power state; None until it is known."""
        return self.status.shown

    @property
    def is_on(self) -> bool | None:
        """Whether it is on, warming, or waiting to be turned on; None if unknown."""
        return self.status.is_on

    @property
    def failure(self) -> ProjectorError | None:
        """Why the projector is unreachable; None while it is not."""
        return self.status.failure

    @property
    def addressing(self) -> Addressing:
        """How it is addressed now. This follows a change of its projector ID."""
        return self._sender.connection.codec.addressing

    @property
    def missed_poll(self) -> bool:
        """Whether the last poll failed."""
        return self._power.failures > 0

    @property
    def has_answered(self) -> bool:
        """Whether it has ever answered a poll."""
        return self._power.has_answered

    @property
    def is_answering(self) -> bool:
        """Whether it answered the last poll."""
        return not (self.missed_poll or self.failure)

    @property
    def in_standby(self) -> bool:
        """Whether it is certainly off, and nobody is waiting to switch it."""
        status = self.status
        return self.is_answering and status.in_standby and status.wish is Wish.NONE

    @property
    def wake(self) -> Wake | None:
        """What brings it onto the line. With this, being off the line is being off."""
        return self._switch.wake

    @wake.setter
    def wake(self, wake: Wake | None) -> None:
        self._switch.wake, self._power.can_be_woken = wake, wake is not None

    def use_gate(self, gate: Gate) -> None:
        """Have the gate decide whether the unit on the line is the right one."""
        self._sender.connection.gate = gate

    async def move_to(self, endpoint: Endpoint) -> None:
        """Go on at another address. Held calls stay held, and all else is kept."""
        self._sender.connection.endpoint = self.brand.framed(endpoint)
        self._screening.log_in_afresh()
        await self._sender.connection.close()

    def forget(self) -> None:
        """Forget what was learned, as another unit has taken this one's place."""
        self._schedule.forget()
        self._power.habits.forget()
        self.knowledge.forget()

    @property
    def is_waking(self) -> bool:
        """Whether a call is waiting for it to come onto the line."""
        return self.status.wish is Wish.ON_AFTER_WAKING

    def mains_changed(self, present: bool) -> None:
        """Take the state of the socket that the projector hangs on."""
        self._power.tell(Evidence.MAINS_BACK if present else Evidence.MAINS_CUT)
        if not present:
            self._switch.mains_cut()

    def export_power(self) -> StoredPower:
        """Return what a reload or a restart must not forget, such as a safety wait."""
        return remembering.export(self._power, self._sender)

    def restore_power(self, stored: StoredPower) -> None:
        """Take back what `export_power` gave. Call it before the first poll."""
        remembering.restore(self._power, self._sender, stored)

    async def confirm_standby(self, seconds: float = 0) -> bool:
        """Watch it that long, read it afresh, and return if it stayed in standby."""
        end = now() + seconds
        while now() < end:
            # Polls may be far apart or disabled. They get a second to do this read.
            due = min(self._power.next_read_at + 1, end)
            if await self._power.news.until(lambda: not self.in_standby, due):
                return False
            if now() > self._power.next_read_at:
                await self._power.poll()
        await self._power.poll()
        with suppress(ProjectorError):
            if self.in_standby:
                await self._screening.check()  # it may be another unit's standby
                changed = await may_have_changed(self._sender, self._power)
                return self.in_standby and not changed
        return False

    def value(self, key: str) -> Value | None:
        """Return what to show for a setting in the present power state."""
        # The unit announces some faults that its read of `problem` leaves out.
        if key == PROBLEM and self._faults.standing:
            return True
        if self.power is PowerState.ON:
            return self.knowledge.values.get(key)
        if self.power is None and key in PASSING_KEYS:  # only a stop is known to end it
            return None
        return self.knowledge.in_standby(key)

    def next_poll_in(self, interval: float) -> float:
        """Return the seconds from one poll to the next: fewer if an answer is due."""
        is_due = self.missed_poll or self.status.may_refuse_reads
        return min(interval, RETRY_INTERVAL) if is_due else interval

    async def poll(self, shown: Collection[str], interval: float) -> None:
        """Poll once. `shown` are the keys to keep current besides the everyday four."""
        await self._poller.poll(shown, interval)
        await self.picture.confirm_lost_signal()
        await self._screening.learn()

    async def turn_on(self) -> None:
        """Turn on, waiting out a cool-down."""
        await self._commands.switch_power(on=True)

    async def turn_off(self) -> None:
        """Turn off, waiting out a warm-up. This ends every held call."""
        await self._commands.switch_power(on=False)

    def setting(self, typed: str) -> Setting:
        """Return the setting that the user means."""
        if (key := find(typed, self.profile.settings)) is None:
            closest = get_close_matches(typed.casefold(), self.profile.settings, 5, 0)
            raise InvalidInputError("unknown_setting", options=", ".join(closest))
        return self.profile.settings[key]

    async def get(self, key: str) -> Value | None:
        """Read a setting. One that has no read gives its assumed value."""
        setting = self.setting(key)
        if isinstance(setting, Action | Text):
            raise InvalidInputError("write_only")
        return await self._calls.get(setting)

    async def set(
        self, key: str, typed: object = None, *, has_grace: bool = True
    ) -> None:
        """Write a setting or run an action, and return once it has been applied.

        In standby, it `has_grace` for a moment in which a power-on may still come.
        """
        match setting := self.setting(key):
            case Action():
                setting.check(typed)
                await self._calls.run(setting)
            case Text():
                text = str(setting.check(typed))
                await self._calls.send(self._text_request(setting, text))
            case _:
                met = self._only_repeats_standby(setting, typed)
                await self._calls.set(
                    setting, typed, met_by_standby=met, has_grace=has_grace
                )

    @property
    def may_list_more(self) -> bool:
        """Whether it has never told all about itself, such as its inputs' names."""
        answered = self.knowledge.answered
        return any(row.key not in answered for row in self._calls.undescribed(SOURCE))

    async def nudge(self, key: str, *, up: bool) -> None:
        """Move a level by one step."""
        level = self.setting(key)
        assert isinstance(level, Level)
        await self._calls.nudge(level, up=up)

    @property
    def keys(self) -> Mapping[str, Request]:
        """The keys of the remote control, and the owner's commands by their names."""
        return self._keys.requests

    def remote_key(self, typed: str) -> str:
        """Return the key of the remote control that the user means."""
        return self._keys.meant_by(typed)

    def key_series(self) -> AbstractContextManager[Series]:
        """Open the call in which to `press` keys. A power-off ends all the rest."""
        return self._calls.series()

    async def press(self, key: str, series: Series | None = None) -> None:
        """Press a key of the remote control, by itself or as the next of a series."""
        key = self.remote_key(key)
        with nullcontext(series) if series else self.key_series() as call:
            await self._keys.press(key, call)

    async def tap(self, key: str, person: str | None = None) -> None:
        """Press one key, unless that only repeats a tap that waits. See `taps`."""
        await self._keys.tap(Tap(self.remote_key(key), person))

    async def reset(
        self, what: str, shown: Collection[str] = (), *, reboot: bool = False
    ) -> None:
        """Run a destructive command, and optionally switch off and on after it."""
        what = pick(what, self.profile.resets, "unknown_reset")
        await reset(self._calls, what, shown, reboot=reboot)

    async def send_raw(self, typed: str) -> Reply:
        """Send what the user typed. The reply's value is every byte received."""
        return await self._raw.send(self.brand.raw(typed))

    def diagnostics(self) -> dict[str, Any]:
        """Describe the line's health and its recent traffic, with nothing private."""
        trace = self._sender.connection.trace
        return {
            "power": self.power,
            "failure": self.failure and self.failure.cause,
            "gap": self._sender.pacing.gap,
            "counters": dict(trace.counters),
            **trace.export(),
        }

    async def close(self, *, hurry: bool = False) -> None:
        """Fail what is held, and release the port.

        Unless in a hurry, wait until the projector can take a successor's request.
        """
        self.on_change = lambda: None
        self.on_status = lambda before, after: None
        self._queue.end_all(lambda call: ProjectorError("unloaded"))
        await self._switch.close()
        await self._power.stop()
        await self._sender.close(hurry=hurry)

    def _only_repeats_standby(self, setting: Setting, typed: object) -> bool:
        """Whether this switches off what shows off, as turning off a room does."""
        shows_off = setting.key in HIDING_KEYS and self.value(setting.key) is False
        return (
            shows_off
            and self.status.is_shown(on=False)
            and setting.check(typed) is False
        )

    def _text_request(self, setting: Text, text: str) -> Request:
        on_network = isinstance(self._config.endpoint, NetworkEndpoint)
        limit = (on_network and setting.network_limit) or setting.limit
        if len(text) > limit:
            raise InvalidInputError("text_too_long", length=len(text), limit=limit)
        return setting.write(text)

    def _noticed(self, notice: Notice) -> None:
        if self._sender.connection.gate.suspects_stranger:
            return
        if notice.power is not None:
            self._power.tell(NOTICES[notice.power])
        standing = self._faults.standing
        self._faults.noticed(notice)
        if standing != self._faults.standing:
            self.on_change()
        for key, value in notice.values.items():
            self.knowledge.set(key, value)
            self.picture.take(key, value)

    def _power_changed(self, before: PowerStatus, status: PowerStatus) -> None:
        if status.shown is PowerState.WARMING and status.is_seen(on=True):
            self._sender.connection.codec.guard.restarted()
        self.picture.power_changed(status)
        self.on_status(before, status)
        if restarted := status.run != before.run:
            self.knowledge.restarted()
        self._faults.power_changed(restarted=restarted)
        self.on_change()
