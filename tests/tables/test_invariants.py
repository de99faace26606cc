"""What the rest of the integration relies on in every profile."""

from collections import defaultdict
import re

import pytest

from custom_components.projector_control.client.messages import Kind
from custom_components.projector_control.client.settings import (
    CORE_KEYS,
    IDENTITY_KEYS,
    Action,
    Choice,
    Flag,
    Level,
    Reading,
    Status,
    Text,
    Tier,
    Toggle,
    fold,
)

from .lookup import PROFILES, everything, harmless, load, one_shots, writes

EVERYDAY = {
    *CORE_KEYS,
    *("blank", "freeze", "color_mode", "aspect_ratio", "color_temperature"),
    *("projection", "brightness", "contrast", "sharpness", "vertical_keystone"),
    *("lamp_hours", "temperature", "resync", "message", "problem"),
}
RESERVED = {"projector", "power", "power_state", "remote", "fault"}
ODD_BYTES = [
    *(b"", b" ", b"-", b"/", b"1/", b"1.5", b"nan", b"1e9", b"\xff\xfe", b"caf\xe9"),
    *(fill * size for fill in (b"\0", b"\xff", b"1", b"x") for size in range(1, 28)),
    b"9" * 1024,
]


@pytest.fixture(params=PROFILES)
def name(request):
    return request.param


@pytest.fixture
def profile(name):
    return PROFILES[name]


def slugs(row):
    return {*row.codes, *row.options} if isinstance(row, Status) else set()


def test_models_and_gaps():
    assert {name: profile.gap for name, profile in PROFILES.items()} == {
        "viewsonic/generic": 0.1,
        "viewsonic/ls625x": 0.1,
        "viewsonic/x100_4k": 0.1,
        "viewsonic/px701hd": 0.1,
        "viewsonic/pjd7820hd": 0.9,
        "viewsonic/lsc_catalog": 0.1,
        "optoma/generic": 0.22,
        "optoma/list_2013": 0.22,
        "optoma/list_2016": 0.22,
        "optoma/list_2019": 0.22,
        "optoma/ml1050sti": 0.22,
        "optoma/uhz68lv": 0.22,
        "dell/7609wu": 0.1,
        "dell/1609wx": 0.1,
        "dell/s518wl": 0.1,
        "dell/mp_series": 0.1,
    }


def test_core_rows(profile):
    source, lamp_mode, volume, mute = (profile.settings[key] for key in CORE_KEYS)
    assert source.options[0] in ("hdmi_1", "dvi")
    assert {"normal", "eco"} <= set(lamp_mode.writes)
    assert all([volume.write, volume.up, volume.down])
    assert isinstance(mute, Toggle)


def test_tiers(name, profile):
    for key, row in profile.settings.items():
        assert (row.tier is Tier.EVERYDAY) == (key in EVERYDAY and not row.doubtful), (
            key
        )
        assert not row.doubtful or name == "viewsonic/lsc_catalog", key
        if key in IDENTITY_KEYS or (isinstance(row, Text) and key != "message"):
            assert row.tier is Tier.INSTALLER, key
    assert sum(row.tier is Tier.EXTRA for row in profile.settings.values()) <= 45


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
            kinds[key].add(type(row))
    assert not {key: found for key, found in kinds.items() if len(found) > 1}


def test_every_row_can_be_used(profile):
    for key, row in profile.settings.items():
        match row:
            case Choice():
                assert row.writes or (row.cycle and row.read), key
                assert row.codes or not row.read, key
            case Level():
                assert row.write or (row.up and row.down and row.read), key
                assert row.minimum < row.maximum, key
                assert (row.maximum - row.minimum) % row.step == 0, key
            case Toggle():
                assert row.on.body != row.off.body, key
            case Action() | Text():
                assert row.read is None, key
            case Status() | Reading() | Flag():
                assert row.read or key == "problem", key


def test_reads_are_documented_reads(name, profile):
    brand = name.partition("/")[0]
    reads = {key: row.read for key, row in profile.settings.items() if row.read}
    assert {read.kind for read in reads.values()} == {Kind.READ}
    if brand == "viewsonic":
        strays = [key for key, read in reads.items() if read.body[0] != 0x07]
    elif brand == "dell":
        known = {line.request for line in load("dell.tsv") if line.action == "read"}
        strays = [k for k, r in reads.items() if r.body.hex(" ").upper() not in known]
    else:
        lines = [line for line in load("optoma.tsv") if line.action == "read"]
        known = {line.request[3:].split()[0].encode() for line in lines}
        strays = [k for k, read in reads.items() if read.body.split()[0] not in known]
    assert not strays


def test_only_absolute_writes_may_be_repeated(profile):
    for key, row in profile.settings.items():
        for request in one_shots(row):
            assert request.kind is Kind.ONCE, key
        for request in writes(row):
            flips = getattr(row, "may_flip", False) and request is row.on
            once = flips or key in ("message", "security_toggle")
            assert request.kind is (Kind.ONCE if once else Kind.WRITE), key
    for key, request in (*profile.keys.items(), *profile.resets.items()):
        assert request.kind is Kind.ONCE, key


def test_resets_and_power_are_out_of_reach(name, profile):
    guarded = (*profile.resets.values(), profile.power.on, *profile.power.off)
    bodies = {request.body for request in guarded}
    for key, request in harmless(profile):
        assert request.body not in bodies, key
    assert "factory" in profile.resets
    assert not [key for key, _ in everything(profile) if "reset" in key]
    assert {key for key in profile.keys if "power" in key} == {
        "viewsonic": {"power"},
        "optoma": {"power", "power_off"},
        "dell": set(),
    }[name.partition("/")[0]]


def test_secrets_are_private(profile):
    secret = r"serial_number|.*_(mac_address|ip_address|ssid)|security|security_toggle"
    for key, request in harmless(profile):
        assert request.private == bool(re.fullmatch(secret, key)), key


def test_parsers_raise_only_value_errors():
    rows = {
        id(row): (name, row)
        for name, profile in PROFILES.items()
        for row in profile.settings.values()
        if row.read
    }
    for name, row in rows.values():
        for data in ODD_BYTES:
            try:
                value = row.parse(data)
            except ValueError:
                continue
            where = (name, row.key, data)
            assert data, where
            if isinstance(row, Flag):
                assert type(value) is bool, where
            elif isinstance(row, Level | Status):
                assert type(value) is int, where
            elif isinstance(value, str):
                assert value == value.strip("\0 ") != "", where
