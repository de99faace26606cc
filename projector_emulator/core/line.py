"""One way in and out of a unit: a connection to its LAN port, or the serial cable."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .framing import Framer


@dataclass(eq=False, slots=True)
class Line:
    """What a unit knows about one peer."""

    lan: bool
    # The brand's own state for this line, such as a salt or a finished login.
    session: Any = None
    # False keeps unasked messages from it, such as before its handshake.
    takes_notices: bool = True

    # The rest belongs to the controller.
    write: Callable[[bytes], None] = lambda _: None
    # None for a serial cable, which a unit cannot close.
    close: Callable[[], None] | None = None
    framer: Framer = field(init=False, repr=False)
    last_used: float = 0.0
    closed_by_unit: bool = False
