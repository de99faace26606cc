"""Volume steps. PJLink has no volume level."""

from ..vocabulary.settings import Action, Flag, Tier
from .requests import once, read
from .values import text

# The command has no read, so `?` is a bad parameter (ERR2) to a unit that has it, and
# any other unit says that it lacks the command (ERR1). Neither changes anything.
HAS_SPEAKER = read("2SVOL")
SPEAKER = Flag(
    key="has_speaker",
    tier=Tier.INSTALLER,
    read=HAS_SPEAKER,
    parse=lambda data: text(data) != "ERR1",
    describes=True,
)


def _steps(key: str, command: str) -> tuple[Action, ...]:
    return tuple(
        Action(key=f"{key}_{way}", tier=Tier.INSTALLER, request=once(command, code))
        for way, code in (("up", "1"), ("down", "0"))
    )


SPEAKER_STEPS = _steps("volume", "2SVOL")
MICROPHONE_STEPS = _steps("microphone_volume", "2MVOL")
