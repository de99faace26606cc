"""What a Dell reports about itself."""

from ..toolkit.binary import text
from ..vocabulary.settings import Flag, Unit
from .codec import read
from .rows import EVERYDAY, EXTRA, INSTALLER, equals, reading

# The only reads, besides the power state, that every generation documents.
STATUS = (
    reading("lamp_hours", EVERYDAY, 0x2F, Unit.HOURS),
    reading("firmware", INSTALLER, 0x30, parse=text),
)

TEMPERATURE_ALERT = Flag(key="problem", tier=EVERYDAY, read=read(0x6A), parse=equals(1))
OPERATING_HOURS = reading("operating_hours", EXTRA, 0x84, Unit.HOURS)
