"""What a brand and its models must describe for the client to drive them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
import re
from typing import Any, Self

from .endpoints import Endpoint, Parity, SerialEndpoint
from .errors import ProjectorError
from .messages import Addressing, Codec, PowerState, Request
from .notation import Notation
from .settings import Setting, Value

# Stands for a profile's keys among its `descriptions`.
REMOTE = "remote"


@dataclass(frozen=True)
class Lingering:
    """How a report that has outlived its state is told from a true one."""

    seconds: float  # for which it may do so
    # A read that is refused as "busy" in those seconds. Without one, only time tells.
    proof: Request | None = None


@dataclass(frozen=True, kw_only=True)
class Times:
    """A model's times, in seconds."""

    # What a transition usually takes. Where the unit hides it, this decides.
    warm_up: float = 30
    cool_down: float = 90
    # The most that one takes without the unit saying so, but after overheating.
    longest: float = 140
    # For how long into a transition the state that it has left may be reported.
    off_while_warming: float = 90
    on_while_cooling: float = 62
    # For how long into a cool-down an "off" is too early to try a power-on.
    off_while_cooling: float = 0
    # A unit that still says "on" by then gets its power-off once more.
    second_off_after: float = 5
    # From the start of a cool-down, it must be sent nothing at all.
    silence_after_off: float = 0
    # From the return of mains, any read but the power query hangs it.
    boot: float = 0
    # By state: the least from one power query to the next.
    pace: Mapping[PowerState, float] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, eq=False)
class PowerDialect:
    """How a model is switched, and how far its power reports can be believed."""

    query: Request
    parse: Callable[[bytes], object]
    states: Mapping[object, PowerState]
    on: Request
    on_again: tuple[Request, ...] = ()  # tried next, with no read between them
    off: tuple[Request, ...]  # forms to try in the same way
    times: Times = field(default_factory=Times)
    # The unit answers only this query in standby, and only `query` when on.
    standby_query: Request | None = None
    # The unit says "on" even in standby; it is on only if it answers this read too.
    awake_query: Request | None = None
    asleep_answer: bytes | None = None  # what that read may give in standby
    # The states that it goes on reporting after the remote control has ended them.
    lingering: Mapping[PowerState, Lingering] = field(default_factory=dict)
    silent_standby: bool = False
    refuses_in_standby: bool = True
    # It may say "on" long before it is, and "off" long before it has cooled.
    hides_warm_up: bool = True
    hides_cool_down: bool = True
    # In the usual time of a transition, anything but the power query does harm.
    has_safety_waits: bool = False
    # The unit may acknowledge a command that it ignores in a hidden transition.
    acknowledges_blindly: bool = False
    # The first report after a power-off usually shows it, so a call can wait for that.
    confirms_off: bool = True
    # It falls silent in a transition, and connecting anew then can do harm.
    keeps_connection: bool = False

    @property
    def warm_up_wait(self) -> float | None:
        """The seconds of the safety wait after a start, if it has one."""
        return self.times.warm_up if self.has_safety_waits else None

    @property
    def cool_down_wait(self) -> float | None:
        """The seconds of the safety wait after a stop, if it has one."""
        return self.times.cool_down if self.has_safety_waits else None

    def with_waits(self, warm_up: float | None, cool_down: float | None) -> Self:
        """Return it with the user's safety waits, as far as it has such waits."""
        if not self.has_safety_waits or (warm_up is None and cool_down is None):
            return self
        # A unit that needs a longer wait also hides its transition for longer.
        usual = self.times
        times = replace(
            usual,
            warm_up=usual.warm_up if warm_up is None else warm_up,
            cool_down=usual.cool_down if cool_down is None else cool_down,
            off_while_warming=max(usual.off_while_warming, warm_up or 0),
            longest=max(usual.longest, warm_up or 0, cool_down or 0),
        )
        return replace(self, times=times)


@dataclass(frozen=True, kw_only=True)
class Profile:
    """The tables of one model, or of a family that behaves alike."""

    power: PowerDialect
    gap: float  # least seconds from one request's start to the next
    settings: Mapping[str, Setting]
    keys: Mapping[str, Request]  # the remote control
    resets: Mapping[str, Request]  # everything destructive
    # Describing rows that each concern one setting, by its key. Unlike those among the
    # settings, they hold up nothing but that setting's first use.
    descriptions: Mapping[str, Setting] = field(default_factory=dict)
    # Narrows these tables to one unit, given the values of the rows that describe it,
    # as far as they are known. The result may hold further describing rows.
    tailor: Callable[[Profile, Mapping[str, Value]], Profile] | None = None
    # Raises for a raw request that this unit, as it has described itself, must not get.
    check_raw: Callable[[Request], None] | None = None
    # Whether a unit lists its inputs. If only some do, the read that those answer.
    lists_inputs: bool | Request = False
    # The row whose answer best shows that warm-up is over, if not a core setting's.
    warm_read: Setting | None = None
    # The rows that are worth reading in standby, and harmless there.
    standby_reads: tuple[Setting, ...] = ()
    # The error for a unit that is on and refuses every setting, if the cause is known.
    refuses_everything: Callable[[], ProjectorError] | None = None


@dataclass(frozen=True, kw_only=True)
class TieBreak:
    """How a brand is told from another that answers the same probe the same way."""

    proof: re.Pattern[bytes]  # what only this brand sends with that answer
    request: Request  # failing that, a harmless read that only this brand answers


@dataclass(frozen=True, kw_only=True)
class Probe:
    """A power query with which detection recognises a brand."""

    request: Request
    addressing: Addressing = Addressing()  # noqa: RUF009 (it is frozen)
    wait: float = 0.4  # seconds in which a usual unit answers it
    # Other brands' bytes can harm the unit, so this probe leads at every rate.
    goes_first: bool = False
    preamble: bytes = b""  # the line end that clears what other probes left in the unit
    wake_time: float = 0  # seconds for which a sleeping unit is silent once it is asked
    network_only: bool = False
    model: str | None = None  # the only model that answers this probe
    bare_model: str | None = None  # the only model that answers with a single byte
    # How many refusals in a row prove the brand. With None, only a value does.
    refusals_needed: int | None = 2
    tie_break: TieBreak | None = None


@dataclass(frozen=True, kw_only=True)
class Brand:
    """A protocol and its models."""

    name: str
    codec: Callable[[Addressing], Codec]
    profiles: Mapping[str, Profile]
    default_model: str | None
    product_names: Mapping[str, str]  # of the profiles that stand for one product
    probes: tuple[Probe, ...]  # the usual one first
    # Bytes that suggest this brand, whichever probe they follow and however late.
    telltale: re.Pattern[bytes] | None = None
    answers_any_line: bool = False  # so another brand's probe draws its telltale
    # Factory settings, the likeliest first. Empty if it is never spoken on a cable.
    usual_rates: tuple[int, ...]
    other_rates: tuple[int, ...] = ()
    parity: Parity = Parity.NONE
    port: int | None = None
    # Other kinds of device use that port too, so it is asked only when the user says.
    port_is_common: bool = False
    # What proves it during its codec's greeting. The port of a brand that has one
    # gets nothing from other brands.
    greeting: re.Pattern[bytes] | None = None
    greeting_wait: float = 0  # seconds, on a port that may be any brand's
    notation: Notation  # how its manuals print a code
    raw: Callable[[str], Request]  # reads what the user gives to `send_raw`
    # Turns the value in its reply into what a template can use. It never raises.
    raw_value: Callable[[bytes], Any] = lambda data: data.decode("ascii", "replace")
    # For a binary protocol: checks that bytes are one frame, and adds its checksum.
    whole_frame: Callable[[bytes], bytes] | None = None
    standby_menu: str  # the menu setting that keeps control alive in standby
    # The rows that tell which unit it is, and that are harmless to read in standby.
    marks_in_standby: tuple[str, ...] = ()
    # Rows that must read as they did, or asking for those marks could upset the unit.
    marks_need: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()  # what it can announce unasked
    addressable: bool = False  # it has a projector ID and a PIN
    password_limit: int = 0  # the characters of its password, if it can have one
    is_maker: bool = True  # False for a protocol that many makers share

    def one_command(self, typed: str) -> Request:
        """Do as `raw`, but take nothing that is more or less than one command."""
        request = self.raw(typed)
        if self.whole_frame is None:
            return request
        return replace(request, body=self.whole_frame(request.body))

    def framed(self, endpoint: Endpoint) -> Endpoint:
        """Return the endpoint with this protocol's parity, if it is a serial line."""
        if isinstance(endpoint, SerialEndpoint):
            return replace(endpoint, parity=self.parity)
        return endpoint


def table(*areas: Iterable[Setting], without: Iterable[str] = ()) -> dict[str, Setting]:
    """Join rows by key. A later row replaces an earlier one."""
    rows = {setting.key: setting for area in areas for setting in area}
    for key in without:
        del rows[key]
    return rows
