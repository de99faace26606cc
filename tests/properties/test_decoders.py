"""Each decoder never raises, ignores chunking, and recovers on the next exchange."""

from hypothesis import given, settings, strategies as st
import pytest

from custom_components.projector_control.client import BRANDS, Addressing
from custom_components.projector_control.client.vocabulary.messages import (
    ACCEPTED,
    Notice,
    PowerState,
)

from .decoders import DECODERS, check
from .seeds import PIECES

streams = st.lists(st.sampled_from(PIECES) | st.binary(max_size=8), max_size=24).map(
    b"".join
)


@pytest.mark.parametrize("name", DECODERS)
@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(which=st.integers(0, 8), data=streams, cuts=st.lists(st.integers(0, 120)))
def test_any_bytes(name, which, data, cuts):
    check(name, which, data, cuts)


@pytest.mark.parametrize("cut", range(1, 6))
def test_a_message_that_straddles_a_request_is_kept_whole(cut):
    brand = BRANDS["optoma"]
    codec, line = brand.codec(Addressing()), b"INFO2\r"
    assert codec.feed(line[:cut]) == []
    codec.expect(codec.prepare(brand.profiles["generic"].keys["menu"]))
    assert codec.feed(line[cut:] + b"P\r") == [Notice(PowerState.COOLING), ACCEPTED]


def test_a_whole_frame_behind_a_cut_one_is_found():
    codec = BRANDS["viewsonic"].codec(Addressing())
    data = bytes.fromhex("05 14 00 1A 00 00 03 14 00 00 00 14")
    assert codec.feed(data) + codec.idle() == [ACCEPTED]


@pytest.mark.parametrize(
    "late", ["00 26 01", "00 26", "00 00 00 00 00 00", "A5 00 FF 01 02 00"]
)
def test_dell_does_not_take_a_late_value_or_noise_for_an_acknowledgement(late):
    brand = BRANDS["dell"]
    codec, source = (
        brand.codec(Addressing()),
        brand.profiles["7609wu"].settings["source"],
    )
    codec.expect(source.read)
    codec.expect(source.writes["hdmi_1"])
    assert ACCEPTED not in codec.feed(bytes.fromhex(late)) + codec.idle()
