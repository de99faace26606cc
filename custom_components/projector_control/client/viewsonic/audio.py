"""ViewSonic's sound."""

from ..vocabulary.settings import Level
from .codec import once, read, write
from .rows import EVERYDAY, amount, toggle

VOLUME_UP, VOLUME_DOWN = once(0x1401, 0), once(0x1402, 0)

AUDIO = (
    Level(
        key="volume",
        tier=EVERYDAY,
        read=read(0x1403),
        parse=amount,
        minimum=0,
        maximum=20,
        write=lambda value: write(0x132A, value),
        up=VOLUME_UP,
        down=VOLUME_DOWN,
    ),
    toggle("mute", EVERYDAY, 0x1400),
)
