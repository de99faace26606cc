"""The settings that can lock the owner out or cut the link need an administrator."""

import re

import pytest

from custom_components.projector_control.client import BRANDS

from .lookup import PROFILES, one_shots, writes

GUARDED = {
    "viewsonic": {"remote_code"},
    "optoma": {
        *("security", "security_toggle", "security_timer"),
        *("security_timer_months", "security_timer_days", "security_timer_hours"),
        *("ir_function", "ir_front", "ir_top", "ir_hdbaset", "keypad_lock"),
        *("remote_code", "remote_code_step_down", "remote_code_step_up"),
        *("projector_id", "serial_echo", "serial_path"),
        *("hdbaset_rs232", "hdbaset_ethernet", "wireless", "wlan"),
        *("network_control_crestron", "network_control_extron"),
        *("network_control_pjlink", "network_control_amx_discovery"),
        *("network_control_telnet", "network_control_http"),
        *("standby_mode", "standby_lan"),
    },
    "dell": {"keypad_lock", "exit_lockup", "wireless"},
}
# Catches the same things on a brand that is not named above.
SUSPECT = re.compile(
    r"(security|ir|remote_code|network_control|standby_(mode|lan|network))(_.*)?"
    r"|baud_rate|keypad_lock|projector_id|wireless"
)


@pytest.mark.parametrize("brand", GUARDED)
def test_the_guarded_settings(brand):
    profiles = BRANDS[brand].profiles.values()
    assert GUARDED[brand] <= {key for profile in profiles for key in profile.settings}
    for profile in profiles:
        guarded = {key for key, row in profile.settings.items() if row.needs_admin}
        assert guarded == GUARDED[brand] & profile.settings.keys()


@pytest.mark.parametrize("profile", PROFILES.values(), ids=PROFILES)
def test_no_such_setting_is_left_open(profile):
    for key, row in profile.settings.items():
        if SUSPECT.fullmatch(key) and (writes(row) or one_shots(row)):
            assert row.needs_admin, key


@pytest.mark.parametrize("profile", PROFILES.values(), ids=PROFILES)
def test_no_open_setting_sends_a_guarded_command(profile):
    bodies = {True: set(), False: {key.body for key in profile.keys.values()}}
    for row in profile.settings.values():
        for one in (row, *row.fallbacks):
            bodies[row.needs_admin] |= {r.body for r in (*writes(one), *one_shots(one))}
    assert bodies[True] & bodies[False] == set()
