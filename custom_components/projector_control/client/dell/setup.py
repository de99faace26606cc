"""Dell's system menu, and its reset."""

from dataclasses import replace

from ..vocabulary.settings import Unit
from .codec import once, write
from .rows import EXTRA, INSTALLER, action, choice, level, reading, toggle

_LANGUAGES = {
    "english": 0x01,
    "german": 0x02,
    "french": 0x03,
    "italian": 0x04,
    "spanish": 0x05,
    "polish": 0x06,
    "swedish": 0x07,
    "dutch": 0x08,
    "portuguese": 0x09,
    "japanese": 0x0A,
    "chinese_traditional": 0x0B,
    "chinese_simplified": 0x0C,
    "korean": 0x0D,
    "russian": 0x0E,
    "arabic": 0x0F,
    "turkish": 0x10,
}

LATER_SETUP = (
    # Unlocked reads as 2 in the documents, and as 0 in one driver.
    replace(
        toggle("keypad_lock", EXTRA, write(0x24), write(0x25), 0x5D), needs_admin=True
    ),
    level("menu_transparency", INSTALLER, 0x66, 0x67, 0, 15),
    # No document says what it does, and its name speaks of a lock.
    replace(action("exit_lockup", INSTALLER, 0x6D), needs_admin=True),
)

SETUP_S518WL = (
    choice("language", INSTALLER, 0x4D, 0x4E, _LANGUAGES),
    replace(toggle("wireless", INSTALLER, write(0x8D), write(0x8C)), needs_admin=True),
    # The printed write has a CRC that does not fit it.
    reading("power_saving_minutes", INSTALLER, 0x8A, Unit.MINUTES),
)

RESETS = {"factory": once(0x2E)}
