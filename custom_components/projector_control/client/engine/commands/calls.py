"""Turn a request to read, set or nudge a setting into a call, and word its failure."""

from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ...vocabulary.errors import (
    IgnoredError,
    InvalidInputError,
    NoValueError,
    ProjectorError,
    RefusedError,
    UnsupportedError,
)
from ...vocabulary.messages import Reply, Request
from ...vocabulary.order import rank_of
from ...vocabulary.profile import REMOTE
from ...vocabulary.settings import Action, Choice, Level, Setting, Toggle, Value
from ..clock import now
from ..polling.knowledge import Knowledge, Seen, UnknownCode
from ..polling.reading import twice_if_unsupported
from ..polling.schedule import Schedule
from ..wire.sender import WithdrawnError
from .describing import describe
from .holding import Commands, HeldCall
from .life import Call, Purpose
from .series import Series
from .signal_wait import SignalWait
from .taps import Tap, Taps
from .writing import Writer


@dataclass
class Calls:
    """What can be asked of one projector, but for its power."""

    commands: Commands
    knowledge: Knowledge
    schedule: Schedule

    def __post_init__(self) -> None:
        self._signal_wait = SignalWait(self.knowledge)
        self._taps = Taps(self.commands)
        self.last_asked: dict[str, float] = {}  # for a value, by setting

    def undescribed(self, key: str = "") -> list[Setting]:
        """Return the rows about the unit, or this setting, unread since the start."""
        return list(filter(self.schedule.worth_reading, self._descriptions(key)))

    def _descriptions(self, key: str) -> Iterator[Setting]:
        yield from self.schedule.descriptions()
        yield from self.schedule.own_description(key)

    async def describe(self, check: Callable[[], object], key: str = "") -> None:
        """Wait for what the unit says of itself. See `describing.describe`."""
        if self.undescribed(key):
            await self.commands.run(Call(), lambda it: self._describe(it, key, check))

    def must_ask(self, setting: Setting) -> bool:
        """Whether a value cannot be checked until the unit has described itself."""
        # The unit may list its options, and may not be the one that was here before.
        key = setting.key
        lists = isinstance(setting, Choice) or self.schedule.own_description(key)
        is_empty = isinstance(setting, Choice) and not setting.options
        return is_empty or bool(lists and self.undescribed(key))

    async def _describe(
        self, held: HeldCall, key: str, check: Callable[[], object]
    ) -> None:
        rows = self._descriptions(key)
        await describe(held, self.knowledge, self.schedule, rows, check)

    async def get(
        self, setting: Setting, *, asked_at: float | None = None
    ) -> Value | None:
        """Read a setting. One that has no read gives its assumed value."""
        if setting.read is None or (
            self.knowledge.is_assumed(setting)
            and not self.schedule.worth_reading(setting)
        ):
            return self.knowledge.values.get(setting.key)

        async def attempt(held: HeldCall) -> Seen:
            if isinstance(setting, Choice) and not setting.options:  # yet to be listed
                await self._describe(held, setting.key, lambda: None)
            for row in self.schedule.ahead_of(setting, now()):
                with suppress(RefusedError, NoValueError):
                    await self._writer(held, row).read()
            row = self.knowledge.profile.settings.get(setting.key, setting)
            return await self._with_signal(held, row, Writer.read)

        call = Call(rank=rank_of(setting), asked_at=asked_at or now())
        seen = await self.commands.run(call, attempt)
        return None if isinstance(seen, UnknownCode) else seen

    async def set(
        self,
        setting: Setting,
        typed: object,
        *,
        met_by_standby: bool = False,
        has_grace: bool = True,
        asked_at: float | None = None,
    ) -> None:
        """Bring a setting to the value that the user means. See `Call` for the rest."""
        key = setting.key

        def checked() -> tuple[Setting, Value]:
            row = self.knowledge.profile.settings.get(key, setting)
            return row, self.checked(row, typed)

        if not (must_ask := self.must_ask(setting)):
            checked()  # so that bad input fails at once

        def is_valid() -> bool:
            with suppress(InvalidInputError):
                return bool(self.knowledge.fallbacks.to_write(*checked()))
            return False

        async def attempt(held: HeldCall) -> None:
            if must_ask:
                await self._describe(held, key, checked)
                self.commands.queue.review(key)
                if call.has_ended:
                    raise WithdrawnError
            row, value = checked()
            await self._with_signal(held, row, lambda writer: writer.set(value))

        call = Call(
            Purpose.SET,
            key,
            rank_of(setting),
            met_by_standby=met_by_standby,
            has_grace=has_grace and not met_by_standby,
            is_valid=is_valid,
            asked_at=asked_at or now(),
        )
        if is_valid():
            self.last_asked[key] = call.asked_at
        with self._explaining(setting):
            await self.commands.run(call, attempt)

    async def nudge(self, level: Level, tap: Tap | None = None, *, up: bool) -> None:
        """Move a level by one step."""
        call = Call(Purpose.NUDGE, level.key, rank_of(level))
        with self._explaining(level), self._taps.watch(tap, call):
            await self.commands.run(
                call, lambda held: self._writer(held, level).nudge(level, up=up)
            )

    async def flip(self, toggle: Toggle, tap: Tap | None = None) -> None:
        """Switch a toggle over. One whose value is not known goes on."""
        wanted: bool | None = None

        async def change(writer: Writer) -> None:
            nonlocal wanted
            if wanted is None:  # a second attempt must not switch it back
                await writer.look_at_current()
                wanted = not self.knowledge.values.get(toggle.key)
            await writer.set(wanted)

        call = Call(Purpose.NUDGE, toggle.key, rank_of(toggle))
        with self._explaining(toggle), self._taps.watch(tap, call):
            await self.commands.run(
                call, lambda held: self._with_signal(held, toggle, change)
            )

    async def run(self, action: Action, tap: Tap | None = None) -> None:
        """Send a one-shot command."""
        with self._explaining(action):
            await twice_if_unsupported(lambda: self.send(action.request, tap))
        self.knowledge.written_by(action, action)
        if action.selects is not None:
            self.knowledge.assume(*action.selects)

    async def send(self, request: Request, tap: Tap | None = None) -> Reply | None:
        """Send a command whose effect is not read back."""
        call = Call()
        with self._explaining(None), self._taps.watch(tap, call):
            reply = await self.commands.run(call, lambda held: held.ask(request))
        self.knowledge.outdate()
        return reply

    @contextmanager
    def series(self, tap: Tap | None = None) -> Iterator[Series]:
        """Open a call that lasts for several commands, or for one tap."""
        call = Call()
        with self._taps.watch(tap, call), self.commands.queue.join(call):
            yield Series(self.commands, call)

    async def list_keys(self, series: Series) -> None:
        """Wait for a unit that lists its keys to do so, unless it ever has."""
        is_due = self.schedule.own_description(REMOTE)
        if is_due and not self.knowledge.has_described(REMOTE):
            await series.run(lambda held: self._describe(held, REMOTE, lambda: None))

    async def press(self, request: Request, series: Series) -> None:
        """Send the next command of a series."""
        with self._explaining(None):
            await series.send(request)
        self.knowledge.outdate()

    async def _with_signal[T](
        self, held: HeldCall, setting: Setting, action: Callable[[Writer], Awaitable[T]]
    ) -> T:
        writer = self._writer(held, setting)
        if setting.needs_signal:
            return await self._signal_wait.run(held, lambda: action(writer))
        return await action(writer)

    def _writer(self, held: HeldCall, setting: Setting) -> Writer:
        readable = self.schedule.worth_reading(setting)
        return Writer(held, self.knowledge, setting, readable)

    def checked(self, setting: Setting, typed: object) -> Value:
        """Return the value that the user means, if this unit can have it."""
        if isinstance(setting, Choice):
            typed = self.knowledge.option(setting, typed) or typed
        value = setting.check(typed)
        if isinstance(setting, Level) and isinstance(value, int):
            low, high = self.knowledge.range(setting)
            if not low <= value <= high:
                raise InvalidInputError(
                    "out_of_range", value=value, minimum=low, maximum=high
                )
        return value

    @contextmanager
    def _explaining(self, setting: Setting | None) -> Iterator[None]:
        """If a change fails, learn from that and name the likely cause."""
        try:
            yield
        except UnsupportedError:
            if isinstance(setting, Action | Toggle):  # else it may be just this value
                self.knowledge.lacks(setting.key)
            raise
        except (RefusedError, IgnoredError) as error:
            raise self._with_cause(error, setting) from None

    def _with_cause(
        self, error: ProjectorError, setting: Setting | None
    ) -> ProjectorError:
        knowledge = self.knowledge
        if setting and (needed := knowledge.missing_mode(setting)):
            return IgnoredError("needs_mode", choice=needed[0], option=needed[1])
        refuses_everything = knowledge.profile.refuses_everything
        unanswered = isinstance(error, RefusedError) and not knowledge.answers_settings
        return refuses_everything() if refuses_everything and unanswered else error
