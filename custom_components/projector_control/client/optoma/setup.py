"""Optoma's power options, controls and triggers."""

from dataclasses import replace

from ..vocabulary.messages import Request
from ..vocabulary.settings import Choice, Unit
from .codec import read, write
from .rows import (
    EXTRA,
    INSTALLER,
    Options,
    actions,
    choice,
    doubtful,
    guarded,
    level,
    toggle,
    with_fallback,
)

STANDBY_MODES = {"eco": 0, "active": 1, "communication": 3}
_LINK_POWER = {"mutual": 1, "projector_to_device": 2, "device_to_projector": 3}
_RECEIVERS = {"all_off": 0, "all_on": 1, "front": 2, "top": 3, "back": 8}
_TRIGGERS = {"off": 0, "on": 1, "auto_3d": 2, "auto_235": 3, "auto_235_subtitle": 4}

# The 2019 list's numbers. The spec prints `13 9` for on, and for off `12 10`, which
# selects the video input and so is never sent.
_IR_HDBASET = doubtful(toggle("ir_hdbaset", INSTALLER, 11, off=10, on=9))

# Each of these can leave the owner without a keypad or a remote control that works.
_CONTROLS = (
    toggle("keypad_lock", EXTRA, 103),
    choice("ir_function", INSTALLER, 11, _RECEIVERS),
    toggle("ir_front", INSTALLER, 11, read(542, 1), off=4, on=5),
    toggle("ir_top", INSTALLER, 11, read(542, 2), off=6, on=7),
    with_fallback(_IR_HDBASET, replace(_IR_HDBASET, on=write(13, 9))),
    level("remote_code", INSTALLER, 350, 0, 99, digits=2),
    *actions("remote_code_step", INSTALLER, 48, down=1, up=2),
)


def standby_mode(options: Options, query: Request | None = None) -> Choice:
    """Build the standby mode, of which eco closes the LAN port in standby."""
    return guarded(choice("standby_mode", INSTALLER, 114, options, query))


SETUP = (
    toggle("direct_power_on", EXTRA, 105),
    toggle("signal_power_on", INSTALLER, 113),
    level("auto_power_off", EXTRA, 106, 0, 180, step=5, unit=Unit.MINUTES),
    level("sleep_timer", EXTRA, 107, 0, 990, step=30, digits=3, unit=Unit.MINUTES),
    toggle("sleep_timer_always_on", INSTALLER, 507),
    toggle("quick_resume", INSTALLER, 115),
    standby_mode(STANDBY_MODES, read(150, 16)),
    choice("usb_power", INSTALLER, 520, {"off": 0, "on": 1, "auto": 3}),
    toggle("high_altitude", EXTRA, 101),
    toggle("update_notification", INSTALLER, 168, read(158)),
    toggle("hdmi_link", EXTRA, 511),
    toggle("hdmi_link_include_tv", INSTALLER, 512),
    choice("hdmi_link_power_on", INSTALLER, 513, _LINK_POWER),
    toggle("hdmi_link_power_off", INSTALLER, 514),
    toggle("keypad_led", INSTALLER, 362),
    toggle("beep", INSTALLER, 503),
    *map(guarded, _CONTROLS),
    level("user_key_1", INSTALLER, 117, 1, 20),
    level("user_key_2", INSTALLER, 118, 1, 20),
    level("user_key_3", INSTALLER, 119, 1, 20),
    toggle("trigger_12v", EXTRA, 192),
    choice("trigger_12v_b", INSTALLER, 193, _TRIGGERS),
    toggle("trigger_12v_b_on_4_3", INSTALLER, 205, off=0, on=1),
    toggle("trigger_12v_b_on_16_9", INSTALLER, 205, off=2, on=3),
    toggle("trigger_12v_b_on_letterbox", INSTALLER, 205, off=4, on=5),
    toggle("trigger_12v_b_on_native", INSTALLER, 205, off=6, on=7),
)
