"""Epson's tables and reply forms, against the literals of its command lists."""

import pytest

from custom_components.projector_control.client import BRANDS, Addressing
from custom_components.projector_control.client.vocabulary.errors import (
    InvalidInputError,
)
from custom_components.projector_control.client.vocabulary.messages import (
    ACCEPTED,
    REFUSED,
    Notice,
    Outcome,
    PowerState,
    Reply,
)

from .lookup import load, shown, write

BRAND = BRANDS["epson"]
GENERIC = BRAND.profiles["generic"]
LINES = load("epson.tsv")
PROFILE_OF = {
    "LS12000": "ls12000",
    "LS11000": "ls12000",
    "TW9400": "tw9400",
    "TW9400W": "tw9400",
    "TW3200": "tw3200",
    "TW6100": "tw3200",
    "business": "business",
}
# Other brands have these keys for another kind of entity, or these names for a fault.
RENAMED = {
    "color_temperature": "color_temperature_level",
    "overscan": "overscan_mode",
    "fan": "fan_lock",
    "light_source": "light_source_fail",
    "yes": "on",
    "no": "off",
}
# What these mean on `generic` is another line of the list.
NOT_GENERIC = {
    ("component", "SOURCE 10"),
    ("vga_1", "SOURCE 20"),
    ("hdr10", "DYNRANGE 21"),
}


def lines(*kinds, setting=None):
    """Return a case for each such line and each profile that it holds for."""
    cases = []
    for line in LINES:
        special = line.setting in ("power", "power_state", "remote_key")
        if line.kind in kinds and (line.setting == setting if setting else not special):
            names = {PROFILE_OF.get(model) for model in line.models.split()} - {None}
            if line.models == "all":
                names = set(BRAND.profiles)
            elif (line.option, line.write) not in NOT_GENERIC:
                names.add("generic")
            cases += [(name, BRAND.profiles[name], line) for name in sorted(names)]
    assert cases
    return cases


def row_of(profile, line):
    return profile.settings[RENAMED.get(line.setting, line.setting)]


def sent(request):
    return BRAND.codec(Addressing()).prepare(request).body.decode()


def hear(request, data, before=b""):
    codec = BRAND.codec(Addressing())
    messages = codec.feed(before)
    codec.expect(codec.prepare(request))
    return messages + codec.feed(data)


def received(request, data):
    (reply,) = (it for it in hear(request, data) if isinstance(it, Reply))
    assert request.fits(reply)
    return reply.value


def answer(row, value):
    reply = f"{row.read.body.decode().partition('?')[0]}={value}\r:".encode()
    return row.decode(received(row.read, reply))


def test_choices_and_switches():
    for name, profile, line in lines("choice", "switch"):
        row = row_of(profile, line)
        assert sent(write(row, line.option)) == line.write + "\r", (name, line)
        assert (sent(row.read) if row.read else "\r") == line.read + "\r", (name, line)
        if line.read_value:
            assert shown(answer(row, line.read_value)) == line.option, (name, line)


def test_levels():
    for name, profile, line in lines("range"):
        row, command = row_of(profile, line), line.write.split()[0]
        assert sent(row.read) == line.read + "\r", (name, line)
        if "0..255" in line.write:
            assert sent(row.write(row.minimum)) == f"{command} 0\r"
            steps = [f"{command} {it}\r" for it in ("INC", "DEC") if it in line.write]
            assert [sent(it) for it in (row.up, row.down) if it] == steps, line
            assert (answer(row, 0), answer(row, 255)) == (row.minimum, row.maximum)
        else:
            assert sent(row.write(row.minimum)) == f"{command} 01\r"
            assert sent(row.write(row.maximum)) == f"{command} 16\r"
        for value in range(row.minimum, row.maximum + 1):
            assert answer(row, sent(row.write(value)).split()[1]) == value


@pytest.mark.parametrize(
    ("profile", "key", "value", "command"),
    [
        ("generic", "brightness", 50, "BRIGHT 126"),
        ("generic", "brightness", 100, "BRIGHT 253"),
        ("generic", "volume", 20, "VOL 243"),
        ("generic", "vertical_keystone", 0, "VKEYSTONE 125"),
        ("business", "contrast", 24, "CONTRAST 250"),
        ("business", "tint", 0, "TINT 126"),
        ("tw3200", "sharpness", 10, "SHARP 121 00"),
    ],
)
def test_a_level_is_scaled(profile, key, value, command):
    assert sent(BRAND.profiles[profile].settings[key].write(value)) == command + "\r"


def test_readings():
    for name, profile, line in lines("read"):
        row = row_of(profile, line)
        assert sent(row.read) == line.read + "\r", (name, line)
        if line.option:
            expected = RENAMED.get(line.option, line.option)
            assert shown(answer(row, line.read_value)) == expected, (name, line)


def test_power():
    for _, profile, line in lines("switch", setting="power"):
        request = profile.power.on if line.option == "on" else profile.power.off[0]
        assert sent(request) == line.write + "\r"
    for _, profile, line in lines("read", setting="power_state"):
        power = profile.power
        value = received(power.query, f"PWR={line.read_value}\r:".encode())
        assert sent(power.query) == "PWR?\r"
        assert power.states[power.parse(value)] == line.option


def test_keys():
    for name, profile, line in lines("action", setting="remote_key"):
        assert sent(profile.keys[line.option]) == line.write + "\r", (name, line)


def test_memories():
    for _, profile, line in lines("action"):
        command = line.write.removesuffix("01..0A")
        for slot, code in ((1, "01"), (10, "0A")):
            request = profile.settings[f"{line.setting}_{slot}"].request
            assert sent(request) == f"{command}{code}\r"


@pytest.mark.parametrize(
    ("what", "command"),
    [
        ("settings", "INITALL"),
        ("image_settings", "INITALL2 01"),
        ("lan", "INITALL2 40"),
        ("memories", "INITALL2 400"),
        ("lens_memory_save_10", "PUSHLP 0A"),
        ("lens_memory_erase_1", "ERASELP 01"),
        ("lens_memory", "ERASELP 00"),
        ("picture_memory_save_1", "PUSHMEM 02 01"),
        ("picture_memory_erase_10", "ERASEMEM 02 0A"),
        ("picture_memory", "ERASEMEM 00"),
        ("baud_rate_57600", "SPEED 03"),
    ],
)
def test_resets(what, command):
    assert sent(GENERIC.resets[what]) == command + "\r"


@pytest.mark.parametrize(
    ("key", "reply", "value"),
    [
        ("source", b"SOURCE=1F\r:", "vga_1"),
        ("source", b"SOURCE=a3\r\n:", "hdmi_2"),
        ("source", b"SOURCE?\rSOURCE=30\r:", "hdmi_1"),
        ("source", b"\xff\0SOURCE=30\r:", "hdmi_1"),
        ("aspect_ratio", b"ASPECT=20 30\r:", "auto"),
        ("lamp_hours", b"LAMP=120 95\r:", 120),
        ("lamp_hours", b"LAMP=120\rLAMP=95\r:", 120),
        ("serial_number", b"X4AB1234567\r:", "X4AB1234567"),
        ("source_list", b"SOURCELIST=30 PC:^left\rA0 TV\r:", "30 PC:^left A0 TV"),
        ("source_list", "SOURCELIST=30 Büro A0 TV\r:".encode(), "30 Bro A0 TV"),
        ("serial_number", b"\xfe\r\xa5SNO=X4AB1234567\0\r\xfe:", "X4AB1234567"),
        ("three_d_mode", b"3DIMENSION=01 00\r:", False),
        ("three_d_mode", b"3DIMENSION=01\r:", True),
        ("problem", b"PWSTATUS=03 00000002 00000000 T1 F1\r:", False),
    ],
)
def test_forms_of_a_value(key, reply, value):
    row = GENERIC.settings[key]
    assert row.decode(received(row.read, reply)) == value


def test_a_fault_code_is_no_refusal():
    read = GENERIC.settings["error"].read
    assert hear(read, b"ERR\r:") == [REFUSED]
    assert hear(read, b"ERR=01\r:") == [
        Reply(Outcome.VALUE, b"01", "ERR", faults=frozenset({"fan_lock"}))
    ]


def test_a_power_state_needs_its_name():
    assert hear(GENERIC.power.query, b"01\r:") == []


@pytest.mark.parametrize(
    ("event", "power", "faults"),
    [
        (b"0001 01 0001 0001", "off", {"light_source_hours_low", "ignition_fail"}),
        (b"0001 02 00000002 00000000 T1 F1", "warming", set()),
        (b"0001 04 0018 0000", "cooling", {"air_filter", "high_temperature"}),
        (b"0001 FF 0000 0020", None, {"over_temperature"}),
        (b"0001 FF 0000 0000", None, {"other"}),
        (b"0001 01 0000 0180", "off", {"other"}),
        (b"0001 03", "on", None),
    ],
)
def test_events(event, power, faults):
    assert hear(GENERIC.power.on, b"IMEVENT=%b\r:" % event) == [
        Notice(power, faults=faults)
    ]


@pytest.mark.parametrize(
    "message",
    [b"IMEVENT=0001 04\r:", b"IMEVENT=0002 zz\r:", b"SOURCE=30\r:", b"ERR\r:"],
)
def test_the_colon_of_another_message_acknowledges_nothing(message):
    key = GENERIC.keys["menu"]
    for cut in range(len(message)):
        heard = hear(key, message[cut:] + b":", before=message[:cut])
        assert heard.count(ACCEPTED) == 1, cut
        assert (Notice(PowerState.COOLING) in heard) == (b" 04" in message), cut


@pytest.mark.parametrize(
    ("typed", "command"),
    [(" source  a0 ", "SOURCE A0"), ("lamp ?", "LAMP?"), ("x 01 Den", "X 01 Den")],
)
def test_raw_commands(typed, command):
    assert sent(BRAND.raw(typed)) == command + "\r"


@pytest.mark.parametrize("typed", ["", "?", "PWR?\rINITALL", "KEY 03\nKEY 03", "A é"])
def test_raw_text_that_is_not_one_command(typed):
    with pytest.raises(InvalidInputError, match="raw_not_epson_command"):
        BRAND.raw(typed)
