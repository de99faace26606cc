"""Everything that can change what is known of a projector's power."""

from enum import Enum, auto

from ...vocabulary.messages import PowerState


class Name(Enum):
    """An enum for the keys of a table."""

    # Tables are looked up for every reply, and Enum's own hash is slow.
    __hash__ = object.__hash__


class Evidence(Name):
    """Something that happened."""

    # The result of a power query
    REPORT_OFF = auto()
    REPORT_WARMING = auto()
    REPORT_ON = auto()
    REPORT_COOLING = auto()
    REPORT_BUSY = auto()  # "not now", as some units say throughout a transition
    REPORT_ASLEEP = auto()  # it was refused, as some units do in standby
    REPORT_AWAKE = auto()  # a read was refused that standby would leave unanswered
    REPORT_SILENCE = auto()  # from a model that is silent in standby
    REPORT_NOTHING = auto()  # "not understood", or an answer without a meaning
    REPORT_NOTHING_FOR_LONG = auto()  # for longer than any transition lasts
    NO_REPORT = auto()

    # What the projector said unasked
    NOTICE_OFF = auto()
    NOTICE_WARMING = auto()
    NOTICE_ON = auto()
    NOTICE_COOLING = auto()

    # Our power commands
    ON_SENT = auto()
    OFF_SENT = auto()
    ON_ACCEPTED = auto()
    OFF_ACCEPTED = auto()
    COMMAND_CLOSED = auto()  # it was refused, or its effect is shown already
    COMMAND_UNCLEAR = auto()  # no answer came, or one that this unit gives regardless
    START_LIKELY = auto()  # a power-on was not refused, though nothing proves it yet
    START_FAILED = auto()  # that was wrong
    TOGGLE_SENT = auto()  # a power key or a raw command
    WOKEN = auto()  # the user's way to bring it onto the line has been used

    # Other traffic
    READ_ANSWERED = auto()
    READ_REFUSED = auto()
    MAY_BE_WARM = auto()  # it was last asked so long ago that it may be warm by now
    WRITE_TOOK_EFFECT = auto()

    # The link and the socket
    LINK_LOST = auto()
    LINK_HEARD = auto()
    UNREACHABLE = auto()
    GONE = auto()  # the same, and there is a way to wake it
    GONE_SILENT = auto()  # the same, but the link is sound and only the unit is silent
    MAINS_CUT = auto()
    MAINS_BACK = auto()

    TIME_UP = auto()


REPORTS = frozenset(it for it in Evidence if it.name.startswith("REPORT_"))
NOTICES = {
    PowerState.OFF: Evidence.NOTICE_OFF,
    PowerState.WARMING: Evidence.NOTICE_WARMING,
    PowerState.ON: Evidence.NOTICE_ON,
    PowerState.COOLING: Evidence.NOTICE_COOLING,
}
