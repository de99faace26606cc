"""What an Optoma shows on screen besides the picture."""

from ..vocabulary.settings import Text
from .codec import once, read
from .rows import EVERYDAY, INSTALLER, action, choice, level, toggle

_LANGUAGES = {
    "english": 1,
    "german": 2,
    "french": 3,
    "italian": 4,
    "spanish": 5,
    "portuguese": 6,
    "polish": 7,
    "dutch": 8,
    "swedish": 9,
    "norwegian_danish": 10,
    "finnish": 11,
    "greek": 12,
    "chinese_traditional": 13,
    "chinese_simplified": 14,
    "japanese": 15,
    "korean": 16,
    "russian": 17,
    "hungarian": 18,
    "czech": 19,
    "arabic": 20,
    "thai": 21,
    "turkish": 22,
    "farsi": 23,
    "danish": 24,
    "vietnamese": 25,
    "indonesian": 26,
    "romanian": 27,
    "slovak": 28,
}
_LOCATIONS = {
    "top_left": 1,
    "top_right": 2,
    "center": 3,
    "bottom_left": 4,
    "bottom_right": 5,
}
_TIMERS = {"off": 0, "seconds_5": 1, "seconds_10": 3, "seconds_15": 4}
_BACKGROUNDS = {
    "none": 0,
    "blue": 1,
    "black": 2,
    "red": 3,
    "green": 4,
    "white": 5,
    "gray": 6,
    "logo": 7,
}

MENU = (
    Text(
        key="message",
        tier=EVERYDAY,
        write=lambda message: once(210, message),
        limit=30,
        network_limit=17,  # LAN takes a command of at most 25 bytes
    ),
    choice("language", INSTALLER, 70, _LANGUAGES),
    choice("closed_captions", INSTALLER, 88, {"off": 0, "cc1": 1, "cc2": 2}, read(354)),
    choice("menu_location", INSTALLER, 72, _LOCATIONS),
    choice("menu_timer", INSTALLER, 515, _TIMERS),
    level("menu_transparency", INSTALLER, 526, 0, 9),
    toggle("info_menu", INSTALLER, 313),
    toggle("information_hide", INSTALLER, 102),
    choice("splash_screen", INSTALLER, 82, {"default": 1, "user": 2, "neutral": 3}),
    action("logo_capture", INSTALLER, 83),
    choice("background_color", INSTALLER, 104, _BACKGROUNDS),
)
