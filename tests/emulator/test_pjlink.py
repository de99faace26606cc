"""PJLink's commands, by the spec and as real units answer them."""

import asyncio

import pytest

from projector_emulator import MODELS, create

from .pjlink_wire import IS_ON, POWER, talk


async def test_the_bytes_of_the_spec(start):
    _, wire = await start("pjlink")
    assert await wire.ask() == b"PJLINK 0\r"
    assert await wire.ask("25 31 50 4F 57 52 20 3F 0D") == "25 31 50 4F 57 52 3D 31 0D"


async def test_every_read(start):
    unit, wire = await start("pjlink", inputs="11 31 3A 61", lamps=2)
    unit.traits.input_names["3A"] = "Bühne"
    unit.settings.update(
        name="Büro", manufacturer="Maker", model_name="Product", info="",
        serial_number="Sn1", firmware="v2", lamp_hours=99999, lamp_2_hours=7,
        filter_hours=12, lamp_part="L1 L2", filter_part="F1", fan_error=1,
        cover_error=2, resolution="1280x720", recommended_resolution="1920x1200",
    )  # fmt: skip
    await talk(
        wire,
        """
        %1powr ? -> %1POWR=1
        %1CLSS ? -> %1CLSS=2
        %1INPT ? -> %1INPT=31
        %2INPT ? -> %2INPT=31
        %1INST ? -> %1INST=11 31
        %2INST ? -> %2INST=11 31 3A 61
        %2INNM ?31 -> %2INNM=HDMI1
        %2INNM ?3A -> %2INNM=Bühne
        %2INNM ?61 -> %2INNM=
        %1AVMT ? -> %1AVMT=30
        %1ERST ? -> %1ERST=100200
        %1LAMP ? -> %1LAMP=99999 1 7 1
        %1NAME ? -> %1NAME=Büro
        %1INF1 ? -> %1INF1=Maker
        %1INF2 ? -> %1INF2=Product
        %1INFO ? -> %1INFO=
        %2SNUM ? -> %2SNUM=Sn1
        %2SVER ? -> %2SVER=v2
        %2IRES ? -> %2IRES=1280x720
        %2RRES ? -> %2RRES=1920x1200
        %2FILT ? -> %2FILT=12
        %2RLMP ? -> %2RLMP=L1 L2
        %2RFIL ? -> %2RFIL=F1
        %2FREZ ? -> %2FREZ=0
        """,
    )
    unit.signal = False
    await talk(wire, "%2IRES ? -> %2IRES=-\n%2FREZ 1 -> %2FREZ=ERR3")
    assert unit.hazards == []


@pytest.mark.parametrize(
    ("request_", "logged", "changes"),
    [
        ("%1INPT 11", ("write", "source", "rgb_1"), {"source": "rgb_1"}),
        ("%2INPT 3a", ("write", "source", "digital_a"), {"source": "digital_a"}),
        ("%2INPT 61", ("write", "source", "internal_1"), {"source": "internal_1"}),
        ("%1AVMT 11", ("write", "blank", True), {"blank": True}),
        ("%1AVMT 21", ("write", "mute", True), {"mute": True}),
        ("%1AVMT 31", ("write", "blank", True), {"blank": True, "mute": True}),
        ("%2FREZ 1", ("write", "freeze", True), {"freeze": True}),
        ("%2SVOL 1", ("step", "volume", 1), {"volume": 11}),
        ("%2MVOL 0", ("step", "microphone_volume", -1), {"microphone_volume": 9}),
        ("%1POWR 1", ("power_on", None, None), {}),
    ],
)
async def test_every_write(start, request_, logged, changes):
    unit, wire = await start("pjlink", inputs="11 31 3A 61")
    expected = unit.settings | changes
    await talk(wire, f"{request_} -> {request_[:6]}=OK")
    record = unit.log[-1]
    assert (record.kind, record.key, record.value) == logged
    assert (unit.settings, unit.hazards) == (expected, [])


# Each starts on a unit that is on; a request takes a second.
SCRIPTS = {
    "power": (
        "generic",
        {"cool_down": 2.5, "warm_up": 2.5},
        """
        %1POWR 0 -> %1POWR=OK
        %1POWR ? -> %1POWR=2
        %1POWR 1 -> %1POWR=ERR3
        %1POWR ? -> %1POWR=0
        %1POWR 0 -> %1POWR=OK
        %1INPT ? -> %1INPT=ERR3
        %1INPT 32 -> %1INPT=ERR3
        %1AVMT ? -> %1AVMT=ERR3
        %1INST ? -> %1INST=11 21 31 32
        %1LAMP ? -> %1LAMP=1234 0
        %1ABCD ? -> %1ABCD=ERR1
        %1POWR 1 -> %1POWR=OK
        %1POWR ? -> %1POWR=3
        %1INPT 32 -> %1INPT=ERR3
        %1POWR ? -> %1POWR=1
        """,
    ),
    "errors": (
        "generic",
        {
            "inputs": "31 3A",
            "lamps": 0,
            "unsupported": {"volume"},
            "unreadable": {"freeze"},
            "failed": {"name"},
            "ranges": {"microphone_volume": (0, 1)},
        },
        """
        %1POWR 2 -> %1POWR=ERR2
        %2POWR ? -> %2POWR=ERR1
        %1FREZ 1 -> %1FREZ=ERR1
        %1AVMT 41 -> %1AVMT=ERR2
        %1CLSS 1 -> %1CLSS=ERR2
        %2MVOL ? -> %2MVOL=ERR2
        %2MVOL 0 -> %2MVOL=OK
        %1LAMP ? -> %1LAMP=ERR1
        %2SVOL 1 -> %2SVOL=ERR1
        %2FREZ ? -> %2FREZ=ERR1
        %1NAME ? -> %1NAME=ERR4
        %1INPT 3A -> %1INPT=ERR2
        %2INPT 3A -> %2INPT=OK
        %1INPT ? -> %1INPT=ERR3
        %2INPT ? -> %2INPT=3A
        """,
    ),
    "failed": ("generic", {"failed": True}, "%1POWR 0 -> %1POWR=ERR4"),
    "separate mutes": (
        "generic",
        {"unmuted_code": 20},
        """
        %1AVMT 11 -> %1AVMT=OK
        %1AVMT ? -> %1AVMT=11
        %1AVMT 21 -> %1AVMT=OK
        %1AVMT ? -> %1AVMT=31
        %1AVMT 10 -> %1AVMT=OK
        %1AVMT ? -> %1AVMT=21
        %1AVMT 30 -> %1AVMT=OK
        %1AVMT ? -> %1AVMT=20
        """,
    ),
    "no sound": (
        "generic",
        {"unsupported": {"mute"}},
        """
        %1AVMT 21 -> %1AVMT=ERR2
        %1AVMT 11 -> %1AVMT=OK
        %1AVMT ? -> %1AVMT=31
        """,
    ),
    "sound mutes both": (
        "generic",
        {"mutes": "sound_mutes_both"},
        "%1AVMT 21 -> %1AVMT=OK\n%1AVMT ? -> %1AVMT=31",
    ),
    "switching": (
        "generic",
        {"switch_time": 2.5, "deaf_after_switch": 1.5},
        """
        %1INPT 32 -> %1INPT=OK
        %1POWR ? ->
        %1INPT ? -> %1INPT=ERR3
        %1INPT ? -> %1INPT=32
        """,
    ),
    "lost around power changes": (
        "generic",
        {"cool_down": 2.5, "deaf_at_end_of_cooling": 1, "deaf_after_power_on": 1.5},
        """
        %1POWR 0 -> %1POWR=OK
        %1POWR ? -> %1POWR=2
        %1POWR ? ->
        %1POWR 1 -> %1POWR=OK
        %1POWR ? ->
        %1POWR ? -> %1POWR=3
        """,
    ),
    "silent in standby": (
        "generic",
        {"standby_reply": "silent", "standby_reads": {"name"}},
        """
        %1POWR 0 -> %1POWR=OK
        %1INPT ? ->
        %1ABCD ? ->
        %1NAME ? -> %1NAME=Projector
        """,
    ),
    "no set-up in standby": (
        "strict_standby",
        {"cool_down": 0},
        """
        %1POWR 0 -> %1POWR=OK
        %1CLSS ? -> %1CLSS=ERR3
        %1INST ? -> %1INST=ERR3
        %1NAME ? -> %1NAME=ERR3
        """,
    ),
    "epson": (
        "epson_685wi",
        {},
        """
        %1INF2 ? -> %1INF2=EPSON 685Wi/685WT
        %1INFO ? -> %1INFO=107.107.---
        %2RLMP ? -> %2RLMP=ELPLP91
        %2RFIL ? -> %2RFIL=ELPAF49
        %2RRES ? -> %2RRES=1280x800
        %1INPT ? -> %1INPT=32
        %1AVMT 11 -> %1AVMT=ERR2
        %1AVMT 21 -> %1AVMT=ERR2
        %1AVMT 31 -> %1AVMT=OK
        %1AVMT ? -> %1AVMT=31
        """,
    ),
    "hitachi in standby": (
        "hitachi_cp_ex301n",
        {"cool_down": 0},
        """
        %1INPT 11 -> %1INPT=OK
        %1POWR 0 -> %1POWR=OK
        %1INPT ? -> %1INPT=11
        %1AVMT ? -> %1AVMT=ERR3
        %1LAMP ? -> %1LAMP=3131 0
        %1INFO ? -> %1INFO=
        """,
    ),
    "an input ends the mute": (
        "hitachi_cp_wx8265",
        {},
        """
        %1AVMT 31 -> %1AVMT=OK
        %1INPT 32 -> %1INPT=OK
        %1AVMT ? -> %1AVMT=30
        """,
    ),
    "optoma toggles": (
        "optoma_1080p",
        {},
        """
        %1CLSS ? -> %1CLSS=Class 1
        %1AVMT 11 -> %1AVMT=ERR1
        %1AVMT 20 -> %1AVMT=OK
        %1AVMT ? -> %1AVMT=30
        %1AVMT ? -> %1AVMT=21
        %1AVMT 21 -> %1AVMT=OK
        %1AVMT 30 ->
        %1ABCD ? ->
        %1AVMT ? -> %1AVMT=11
        """,
    ),
    "dell": (
        "dell_s718ql",
        {"leftovers": False},
        """
        %1POWR ? -> %1powr=1
        %1INPT ? -> %1inpt=31
        %1AVMT ? -> %1avmt=30
        %1ERST ? -> %1erst=000000
        %1INF2 ? -> %1inf2=
        %1NAME ? -> %1name=DELL S718QL
        %1INST ? -> %1inst=31 32 33 41 42 43 44 45 46 51
        %1LAMP ? -> %1lamp=1234
        %1ABCD ? -> %1abcd=err1
        """,
    ),
    "viewsonic": (
        "viewsonic_pg707x",
        {"lamp_omits": "hours"},
        """
        %1INF1 ? -> %1INF1=ViewSonic
        %1INF2 ? -> %1INF2=Data Projector
        %1NAME ? -> %1NAME=PG707X
        %1LAMP ? -> %1LAMP=1
        """,
    ),
}


@pytest.mark.parametrize(("model", "traits", "script"), SCRIPTS.values(), ids=SCRIPTS)
async def test_conversation(start, model, traits, script):
    unit, wire = await start("pjlink", model, **traits)
    await talk(wire, script)
    assert unit.hazards == []


@pytest.mark.parametrize(
    ("model", "seconds", "cooling"), [("optoma_1080p", 23, 0), ("nec_np3250", 12, 2)]
)
async def test_it_says_standby_while_warming(start, model, seconds, cooling):
    _, wire = await start("pjlink", model, power="off")
    await talk(wire, "%1POWR 1 -> %1POWR=OK")
    await asyncio.sleep(seconds - 1.5)
    await talk(
        wire,
        f"""
        %1POWR ? -> %1POWR=0
        %1POWR ? -> %1POWR=1
        %1POWR 0 -> %1POWR=OK
        %1POWR ? -> %1POWR={cooling}
        """,
    )


async def test_reads_are_answered_ok_after_a_power_change(start):
    _, wire = await start("pjlink", power="off", reads_ok_for=1.5)
    await talk(
        wire, "%1POWR 1 -> %1POWR=OK\n%1POWR ? -> %1POWR=OK\n%1POWR ? -> %1POWR=3"
    )


async def test_a_stale_status_follows_an_acknowledgement(start):
    _, wire = await start("pjlink", stale_status=0.3)
    await wire.ask()
    for request, header, old in (
        (b"%1INPT 32\r", b"%1INPT=", b"31\r"),
        (b"%1AVMT 11\r", b"%1AVMT=", b"30\r"),
        (b"%1POWR 0\r", b"%1POWR=", b"1\r"),
    ):
        expected = [(0.02, header + b"OK\r"), (0.32, header + old)]
        assert await wire.timed(request) == expected
    assert await wire.ask(b"%1INPT 31\r") == b"%1INPT=ERR3\r"


@pytest.mark.parametrize(
    ("model", "second_reply"),
    [
        ("optoma_uhd50", b"%1powr=1\r" + bytes(8)),
        ("optoma_class_2", b" %1POWR=1\r"),
        ("dell_s718ql", b"%1powr=1\r\xff\x9c31\r\xfe\x01"),
    ],
)
async def test_noise_around_replies(start, model, second_reply):
    _, wire = await start("pjlink", model)
    await wire.ask(b"%1INPT ?\r")
    assert await wire.ask(POWER) == second_reply


@pytest.mark.parametrize(
    ("model", "request_", "reply", "why"),
    [
        ("class_1", b"%2SNUM ?\r", b"%2SNUM=ERR1\r", "class 2 request"),
        ("class_1", b"%2INPT 32\r", b"%2INPT=ERR1\r", "class 2 request"),
        ("optoma_1080p", b"%2SNUM ?\r", b"", "class 2 request"),
        ("generic", b"%1INPT 33\r", b"%1INPT=ERR2\r", "does not list"),
        ("generic", b"%2INNM ?33\r", b"%2INNM=ERR2\r", "does not list"),
        ("benq_mx816st", b"%1INPT 42\r", b"%1INPT=OK\r", "does not list"),
        ("generic", b"~00124 1\r", b"", "not PJLink"),
        ("generic", bytes.fromhex("07 14 00 05 00 34"), b"", "not PJLink"),
        ("generic", b"\r", b"", "not PJLink"),
        ("generic", b"%1POWR?\r", b"", "not PJLink"),
        ("generic", b"%1POWR " + b"0" * 129 + b"\r", b"", "not PJLink"),
        ("generic", b"a" * 32 + b"%1POWR 0\r", b"", "not PJLink"),
    ],
)
async def test_hazards(start, model, request_, reply, why):
    unit, wire = await start("pjlink", model)
    await wire.ask()
    assert await wire.ask(request_) == reply
    (hazard,) = unit.hazards
    assert why in hazard
    assert (unit.power, unit.settings["source"]) == ("on", "digital_1")


async def test_a_line_may_come_in_pieces_and_junk_spoils_only_its_own(start):
    _, wire = await start("pjlink")
    await wire.ask(b"%1PO")
    assert await wire.ask(b"WR ?\r\xff") == IS_ON
    assert await wire.ask(POWER + POWER) == IS_ON


@pytest.mark.parametrize(
    ("fault", "reply"),
    [
        ("lose", b""),
        ("refuse", b"%1POWR=ERR3\r"),
        ("empty", b"%1POWR=\r"),
        ("corrupt", b"%1POWR\xbd1\r"),
        ("cut", b"%1PO"),
        ("double", IS_ON * 2),
        ("junk", b"\xfe\xa5\x9c" + IS_ON),
        ("echo", POWER + IS_ON),
        ("late", b""),
    ],
)
async def test_faults(start, fault, reply):
    unit, wire = await start("pjlink")
    await wire.ask()
    unit.faults.add(fault, request="power_query")
    assert await wire.ask(POWER) == reply
    assert await wire.ask(POWER) == IS_ON


@pytest.mark.parametrize("model", MODELS["pjlink"])
async def test_each_model_starts_on_an_input_that_it_lists(start, model):
    unit, wire = await start("pjlink", model, closes_after_reply=False)
    await wire.ask()
    listed = (await wire.ask(b"%1INST ?\r")).split(b"=")[1].split(b"\r")[0]
    assert (await wire.ask(b"%1INPT ?\r")).split(b"=")[1][:2] in listed.split()
    assert unit.settings["source"] in unit.table.options["source"]


@pytest.mark.parametrize(
    "traits",
    [{"inputs": ""}, {"inputs": "31 70"}, {"salt": "xyz"}, {"sha256_salt": "00"}],
)
def test_bad_traits_are_named(traits):
    with pytest.raises(ValueError, match=f"trait {next(iter(traits))} takes"):
        create("pjlink", **traits)


@pytest.mark.parametrize(("power", "after"), [("warming", 1), ("cooling", 0)])
async def test_a_unit_that_is_busy_in_a_transition(start, power, after):
    _, wire = await start("pjlink", "epson_busy", power=power)
    await talk(
        wire,
        """
        %1POWR ? -> %1POWR=ERR3
        %1POWR 0 -> %1POWR=ERR3
        %1CLSS ? -> %1CLSS=ERR3
        """,
    )
    await wire.ask(POWER, 28)  # which keeps the connection open
    await talk(wire, f"%1POWR ? -> %1POWR={after}")
