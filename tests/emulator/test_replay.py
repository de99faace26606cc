import json

import pytest

from projector_emulator import ReplayError, load_replay

from .wire import (
    ACK,
    HDMI_2,
    POWER,
    POWER_OFF,
    POWER_ON,
    REFUSED,
    SOURCE,
    VALUE,
    VOLUME,
    VOLUME_UP,
)

REDACTED = "**REDACTED**"


def row(sent, received, ms=20, at=0):
    sent, received = (
        x.hex(" ") if isinstance(x, bytes) else x for x in (sent, received)
    )
    return {"at": at, "sent": sent, "received": received, "ms": ms, "outcome": "ok"}


def download(*trace, protocol="viewsonic", **data):
    data = {
        "format": 1,
        "profile": {"protocol": protocol, "model": "generic"},
        "entry": {"title": "B\xfcro", "data": {"baudrate": 4800}},
        "trace": trace,
        "answers": [],
    } | data
    return json.dumps({"data": data}, indent=2, ensure_ascii=False)


@pytest.fixture
def play(serve, tmp_path):
    async def play(*trace, **data):
        (path := tmp_path / "diagnostics.json").write_text(download(*trace, **data))
        return await serve(load_replay(path))

    return play


async def test_replies_come_in_order_and_the_last_repeats(play):
    wire = await play(
        row(SOURCE, "05 14", 40),
        row(POWER, VALUE[1]),
        row(SOURCE, "", None),
        row(SOURCE, VALUE[7], 700),
        answers=[row(SOURCE, VALUE[0]), row(VOLUME, REFUSED)],
    )
    last = [(0.7, bytes.fromhex(VALUE[7]))]
    assert [await wire.timed(SOURCE) for _ in range(4)] == [
        [(0.04, b"\x05\x14")],
        [],
        last,
        last,
    ]
    assert await wire.ask(VOLUME) == REFUSED


async def test_unasked_bytes_play_once(play):
    query = b"~01124 1\r"
    wire = await play(
        row(b"\r" + query, b"Optoma_PJ> OK0\r", at=100),
        row(None, b"INFO7\r", None, at=102.5),
        protocol="optoma",
    )
    reply = (0.02, b"Optoma_PJ> OK0\r")
    assert await wire.timed(query, 5) == [reply, (2.5, b"INFO7\r")]
    assert await wire.timed(query, 5) == [reply]
    assert wire.port.unit.power == "off"


async def test_the_model_carries_on_from_the_recording(play):
    wire = await play(
        row(POWER, VALUE[1]), row(VOLUME, VALUE[2]), row(SOURCE, VALUE[0])
    )
    assert [await wire.ask(r) for r in (VOLUME_UP, VOLUME)] == [ACK, VALUE[3]]
    assert [await wire.ask(r) for r in (POWER_OFF, POWER, SOURCE)] == [
        ACK,
        VALUE[3],
        REFUSED,
    ]


async def test_a_refused_read_stays_refused_after_a_write(play):
    wire = await play(row(VOLUME, REFUSED))
    assert [await wire.ask(r) for r in (VOLUME_UP, VOLUME)] == [ACK, REFUSED]


async def test_the_recorded_projector_id_need_not_be_known(play):
    wire = await play(row(b"~07121 1\r", b"OK08\r"), protocol="optoma")
    assert await wire.ask(b"~00121 1\r") == b"OK08\r"


@pytest.mark.parametrize("standby", [VALUE[0], REFUSED])
async def test_a_unit_recorded_in_standby_can_be_switched_on(play, standby):
    wire = await play(row(POWER, standby))
    assert await wire.ask(POWER_ON, wait=31) == ACK
    assert [await wire.ask(r) for r in (POWER, SOURCE)] == [VALUE[1], VALUE[3]]


async def test_a_recorded_read_back_keeps_its_quirk(play):
    wire = await play(row(HDMI_2, ACK), row(SOURCE, VALUE[11]))
    assert [await wire.ask(r) for r in (HDMI_2, SOURCE, SOURCE)] == [
        ACK,
        VALUE[11],
        VALUE[11],
    ]


async def test_redacted_exchanges_fall_to_the_model(play):
    wire = await play(
        row(REDACTED, b"F\r"), row(b"~00353 1\r", REDACTED, 300), protocol="optoma"
    )
    assert await wire.timed(b"~00353 1\r") == [(0.3, b"OkQ8EM2045AAAAC0017\r")]
    assert await wire.ask(b"~0000 1 ~1234\r") == b"P\r"


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_files_as_editors_save_them(tmp_path, encoding, mark, newline):
    text = mark + download(row(VOLUME, VALUE[7])).replace("\n", newline)
    (path := tmp_path / "d.json").write_bytes(text.encode(encoding))
    unit = load_replay(path)
    assert (unit.traits.baudrate, unit.settings["volume"]) == (4800, 7)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        ("", "it is empty"),
        (b"PK\x03\x04", "compressed"),
        (download(row(POWER, "")).encode("cp1252"), "is not UTF-8"),
        (download(row(POWER, ""))[:-20], "cut short"),
        ("[]", "not Projector Control's diagnostics"),
        (download(format=2), "its format is 2"),
        (download(profile=None), "does not name a protocol"),
        (download(row(POWER, ""), protocol="acme"), "unknown brand 'acme'"),
        (download(), "no exchanges"),
        (download(trace=None), '"trace" is missing'),
        (download(7), "trace row 1 needs"),
        (
            download(row(POWER, ""), row("0x7", "")),
            'trace row 2: "sent" is .0x7., not hex',
        ),
        (download(row(POWER, "", ms="slow")), '"ms" is .slow.'),
    ],
    ids=lambda value: str(value)[:24],
)
def test_other_files_are_rejected_with_the_cause(tmp_path, content, cause):
    path = tmp_path / "d.json"
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(ReplayError, match=cause):
        load_replay(path)
