"""What must hold for every decoder on any bytes. The fuzzer checks the same."""

from contextlib import suppress
from itertools import pairwise

from custom_components.projector_control.client import BRANDS, Addressing
from custom_components.projector_control.client.vocabulary.messages import (
    BUFFER_LIMIT,
    Outcome,
    Reply,
)
from custom_components.projector_control.client.vocabulary.settings import (
    UnknownCodeError,
)

# protocol, model, addressing, and a documented reply to the source read with its code
DECODERS = {
    "viewsonic": (
        "viewsonic",
        "generic",
        Addressing(),
        bytes.fromhex("05 14 00 03 00 00 00 07 1E"),
        b"\x07",
    ),
    "viewsonic-text": (
        "viewsonic",
        "generic",
        Addressing(text_form=True),
        rb"\05\14\00\03\00\00\00\07\1E",
        b"\x07",
    ),
    "optoma": ("optoma", "generic", Addressing(), b"Ok8\r", b"8"),
    "dell": ("dell", "7609wu", Addressing(), bytes.fromhex("00 26 08"), b"\x08"),
    "benq": ("benq", "generic", Addressing(), b"*SOUR=HDMI#\r\n", b"HDMI"),
    "pjlink": ("pjlink", "generic", Addressing(), b"%2INPT=31\r", b"31"),
    "epson": ("epson", "generic", Addressing(), b"SOURCE=A0\r:", b"A0"),
    "acer": ("acer", "generic", Addressing(), b"*000\rSrc 8\r", b"8"),
    "sony": ("sony", "generic", Addressing(), b'"hdmi1"\r\n', b'"hdmi1"'),
}


def _requests(profile):
    settings = profile.settings
    problem = settings.get("problem", settings["lamp_hours"])
    return [
        profile.power.query,
        profile.power.on,
        settings["source"].read,
        next(iter(settings["source"].writes.values())),
        settings["lamp_hours"].read,
        settings.get("firmware", settings["lamp_hours"]).read,
        *(row.read for row in (*problem.parts, problem) if row.read),
    ]


def _decode(name, which, chunks):
    protocol, model, addressing, *_ = DECODERS[name]
    codec = BRANDS[protocol].codec(addressing)
    requests = _requests(BRANDS[protocol].profiles[model])
    for request in (*requests, requests[which % len(requests)]):
        codec.expect(codec.prepare(request))
    messages = [message for chunk in chunks for message in codec.feed(chunk)]
    assert len(codec._buffer) <= BUFFER_LIMIT  # noqa: SLF001
    return codec, messages + codec.idle()


def _check_tailoring(profile, value):
    """Whatever a unit says of itself, each option is written as one command."""
    told = {}
    for row in profile.descriptions.values():
        with suppress(ValueError):
            told[row.key] = row.decode(value)
    for row in profile.tailor(profile, told).settings.values() if told else ():
        for request in getattr(row, "writes", {}).values():
            assert request.body.decode("ascii").isprintable()
            assert request.body.count(b'"') in (0, 2)


def check(name, which, data, cuts):
    """Decode the bytes, with request number `which` open, whole and in pieces."""
    protocol, model, _, good, code = DECODERS[name]
    profile = BRANDS[protocol].profiles[model]
    edges = [0, *sorted(min(cut, len(data)) for cut in cuts), len(data)]
    chunks = [data[start:end] for start, end in pairwise(edges)]

    codec, messages = _decode(name, which, chunks)
    assert messages == _decode(name, which, [data])[1]

    values = [
        m.value for m in messages if isinstance(m, Reply) and m.outcome is Outcome.VALUE
    ]
    for setting in profile.settings.values() if values else ():
        for row in (*setting.forms, *setting.parts):
            if row.read:
                with suppress(ValueError, UnknownCodeError):
                    row.decode(values[0])
    if values and profile.descriptions:
        _check_tailoring(profile, values[0])

    read = profile.settings["source"].read
    codec.expect(codec.prepare(read))
    after = [m for m in codec.feed(good) + codec.idle() if isinstance(m, Reply)]
    assert after == [Reply(Outcome.VALUE, code, read.tag)]
