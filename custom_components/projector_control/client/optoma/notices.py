"""What the unasked `INFO<n>` lines mean."""

from ..vocabulary.messages import Notice, PowerState

_FAULTS = {
    4: "light_source_fail",
    5: "thermal_switch_error",
    6: "fan_lock",
    7: "over_temperature",
    8: "light_source_hours_low",
    9: "cover_open",
    10: "ignition_fail",
    11: "format_board_fail",
    12: "color_wheel_stop",
    13: "over_temperature_2",
    **{13 + fan: f"fan_{fan}_lock" for fan in range(1, 6)},
    **{20 + fan: f"fan_{fan}_lock" for fan in range(6, 15)},
    20: "laser_below_60_percent",
    21: "laser_ntc_1_over_temperature",
    22: "laser_ntc_2_over_temperature",
    23: "high_ambient_temperature",
}

NOTICES = {
    0: Notice(power=PowerState.OFF),
    1: Notice(power=PowerState.WARMING),
    2: Notice(power=PowerState.COOLING),
    24: Notice(power=PowerState.ON),
    # These two pass by themselves, and no message says when.
    3: Notice(fault="signal_out_of_range", lasting=False),
    19: Notice(fault="lan_restart", lasting=False),
    **{code: Notice(fault=fault) for code, fault in _FAULTS.items()},
}

FAULTS = tuple(notice.fault for notice in NOTICES.values() if notice.fault)
