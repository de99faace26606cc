"""Levels are 0..255 on the wire, however many steps the menu has."""

WIRE_VALUES = 256


def to_wire(value: int, low: int, high: int) -> int:
    """Return the number that a menu value is read as."""
    return (value - low) * WIRE_VALUES // (high - low + 1)


def to_menu(wire: int, low: int, high: int) -> int:
    """Return the menu value that a written number is rounded up to."""
    return min(high, low - (-wire * (high - low + 1) // WIRE_VALUES))
