"""Optoma's PIN lock and its timer. Any of these can lock the owner out."""

from dataclasses import replace

from ..vocabulary.settings import Text, Toggle
from .codec import once, read, write
from .rows import INSTALLER, guarded, level


def timer(lead: str) -> Text:
    """Build the timer that takes MMDDHH; some lists put a tilde before it."""
    return Text(
        key="security_timer",
        tier=INSTALLER,
        write=lambda digits: write(77, lead + digits),
        limit=6,
        digits=True,
        needs_admin=True,
    )


_ROWS = (
    Toggle(
        key="security",
        tier=INSTALLER,
        on=write(78, 1, private=True, pin="required"),
        off=write(78, 0, private=True, pin="required"),
    ),
    Text(
        key="security_toggle",
        tier=INSTALLER,
        write=lambda pin: replace(once(527, pin), private=True, guarded=True),
        limit=4,
        digits=True,
    ),
    timer("~"),
    level("security_timer_months", INSTALLER, 537, 0, 12, read(544, 1), digits=2),
    level("security_timer_days", INSTALLER, 538, 0, 30, read(544, 2), digits=2),
    level("security_timer_hours", INSTALLER, 539, 0, 24, read(544, 3), digits=2),
)

SECURITY = tuple(map(guarded, _ROWS))
