"""What the rest of the integration relies on in every profile, of any brand."""

from collections import defaultdict
import re

import pytest

from custom_components.projector_control.client.vocabulary.messages import Kind
from custom_components.projector_control.client.vocabulary.settings import (
    CORE_KEYS,
    IDENTITY_KEYS,
    SOURCE,
    Action,
    Choice,
    Flag,
    Level,
    Reading,
    Status,
    Text,
    Tier,
    Toggle,
    UnknownCodeError,
    fold,
)

from .lookup import PROFILES, everything, harmless, one_shots, rows, writes

# Wherever a profile has one of these, its entity is enabled.
EVERYDAY = {
    *CORE_KEYS,
    *("blank", "freeze", "color_mode", "aspect_ratio", "color_temperature"),
    *("projection", "brightness", "contrast", "sharpness", "vertical_keystone"),
    *("lamp_hours", "temperature", "resync", "message", "problem"),
}
CORE_KINDS = {SOURCE: Choice, "lamp_mode": Choice, "volume": Level, "mute": Toggle}
KINDS = (Toggle, Flag, Choice, Status, Level, Reading, Action, Text)
RESERVED = {"projector", "power", "power_state", "remote", "fault"}
ODD_BYTES = [
    *(b"", b" ", b"-", b"/", b"1/", b"1.5", b"nan", b"1e9", b"\xff\xfe", b"caf\xe9"),
    *(fill * size for fill in (b"\0", b"\xff", b"1", b"x") for size in range(1, 28)),
    b"9" * 1024,
]


@pytest.fixture(params=PROFILES)
def profile(request):
    return PROFILES[request.param]


def kind(row):
    return next(kind for kind in KINDS if isinstance(row, kind))


def slugs(row):
    return {*row.codes, *row.options} if isinstance(row, Status) else set()


def test_core_rows(profile):
    assert SOURCE in profile.settings
    for key in CORE_KINDS.keys() & profile.settings.keys():
        assert isinstance(profile.settings[key], CORE_KINDS[key]), key


def test_tiers(profile):
    for key, row in profile.settings.items():
        if row.doubtful:
            assert row.tier is not Tier.EVERYDAY, key
        elif key in EVERYDAY:
            assert row.tier is Tier.EVERYDAY, key
        if key in IDENTITY_KEYS or (isinstance(row, Text) and key != "message"):
            assert row.tier is Tier.INSTALLER, key


def test_names_are_slugs_that_typing_cannot_confuse(profile):
    assert not RESERVED & set(profile.settings)
    options = [slugs(row) for row in profile.settings.values()]
    for names in (profile.settings, profile.keys, profile.resets, *options):
        assert len({fold(name) for name in names}) == len(names), list(names)
        for name in names:
            assert re.fullmatch(r"[a-z0-9]+(_[a-z0-9]+)*", name)


def test_a_key_has_one_kind():
    kinds = defaultdict(set)
    for profile in PROFILES.values():
        for key, row in profile.settings.items():
            kinds[key].add(kind(row))
    assert not {key: found for key, found in kinds.items() if len(found) > 1}


def test_every_row_can_be_used(profile):
    for key, row in profile.settings.items():
        match row:
            case Choice():
                assert row.writes or (row.cycle and row.read), key
                assert row.codes or not row.read, key
            case Level():
                # Only the volume can be stepped without knowing where it is.
                steps = row.up and row.down and (row.read or key == "volume")
                assert row.write or steps, key
                assert row.minimum < row.maximum, key
                assert (row.maximum - row.minimum) % row.step == 0, key
            case Toggle():
                assert row.on.body != row.off.body, key
            case Action() | Text():
                assert row.read is None, key
            case Status() | Reading() | Flag():
                assert row.read or key == "problem", key


def test_a_fallback_is_the_same_setting(profile):
    for key, row in profile.settings.items():
        for fallback in row.fallbacks:
            assert (fallback.key, kind(fallback)) == (key, kind(row))
            assert fallback.read or writes(fallback) or one_shots(fallback), key
            assert slugs(fallback) <= slugs(row), key
            assert fallback.fallbacks == (), key


def test_only_reads_and_absolute_writes_may_be_repeated(profile):
    for row in rows(profile):
        assert row.read is None or row.read.kind is Kind.READ, row.key
        for request in one_shots(row):
            assert request.kind is Kind.ONCE, row.key
        for request in writes(row):
            assert request.kind in (Kind.WRITE, Kind.ONCE), row.key
        if getattr(row, "may_flip", False):
            assert row.on.kind is Kind.ONCE, row.key
    for key, request in (*profile.keys.items(), *profile.resets.items()):
        assert request.kind is Kind.ONCE, key


def test_resets_and_power_are_out_of_reach(profile):
    guarded = (*profile.resets.values(), profile.power.on, *profile.power.off)
    bodies = {request.body for request in guarded}
    for key, request in harmless(profile):
        assert request.body not in bodies, key
    assert not [key for key, _ in everything(profile) if "reset" in key.split("_")]
    # The client knows these two as the keys that may change the power state.
    power_keys = {key for key in profile.keys if "power" in key.split("_")}
    assert power_keys <= {"power", "power_off"}


def test_secrets_are_private(profile):
    secret = r"serial_number|.*(mac_address|ip_address|ssid)|security|security_toggle"
    for key, request in harmless(profile):
        assert request.private or not re.fullmatch(secret, key), key


def test_what_is_polled_shows_in_the_trace(profile):
    for row in rows(profile):
        if row.read and row.tier is not Tier.INSTALLER:
            assert not row.read.private, row.key


def test_parsers_raise_only_their_two_errors():
    readable = {
        id(row): (name, row)
        for name, profile in PROFILES.items()
        for row in rows(profile)
        if row.read
    }
    for name, row in readable.values():
        for data in ODD_BYTES:
            try:
                value = row.decode(data)
            except ValueError, UnknownCodeError:
                continue
            where = (name, row.key, data)
            assert data, where
            if isinstance(row, Level):
                assert type(value) is int, where
            elif isinstance(value, str):
                assert value == value.strip("\0 ") != "", where
