"""Bytes that several test modules need, copied from the specs."""

from pathlib import Path

ACK = "03 14 00 00 00 14"
REFUSED = "00 14 00 00 00 14"
POWER = "07 14 00 05 00 34 00 00 11 00 5E"
POWER_ON = "06 14 00 04 00 34 11 00 00 5D"
POWER_OFF = "06 14 00 04 00 34 11 01 00 5E"
SOURCE = "07 14 00 05 00 34 00 00 13 01 61"
HDMI_2 = "06 14 00 04 00 34 13 01 07 67"
VOLUME = "07 14 00 05 00 34 00 00 14 03 64"
VOLUME_UP = "06 14 00 04 00 34 14 01 00 61"
VALUE = {
    0: "05 14 00 03 00 00 00 00 17",
    1: "05 14 00 03 00 00 00 01 18",
    2: "05 14 00 03 00 00 00 02 19",
    3: "05 14 00 03 00 00 00 03 1A",
    7: "05 14 00 03 00 00 00 07 1E",
    10: "05 14 00 03 00 00 00 0A 21",
    11: "05 14 00 03 00 00 00 0B 22",
}

DELL_POWER = "BE EF 10 05 00 46 7E 11 11 01 00 FF"
DELL_ON = "BE EF 10 05 00 C6 FF 11 11 01 00 01"
DELL_SOURCE = "BE EF 10 05 00 DC BF 11 11 01 00 26"


def rows(brand):
    """Return the rows of a brand's list of documented requests."""
    lines = (Path(__file__).parent / "data" / f"{brand}.txt").read_text().splitlines()
    return [line.split(" | ") for line in lines if not line.startswith("#")]
