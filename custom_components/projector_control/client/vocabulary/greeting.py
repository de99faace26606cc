"""What is said on a new connection before the first request: a greeting or a login."""

from collections.abc import Generator
from dataclasses import dataclass, field
import re

from .errors import ProjectorError


@dataclass(frozen=True)
class Step:
    """Bytes to send, if any, and then what to wait for."""

    send: bytes = field(repr=False)
    until: re.Pattern[bytes]
    timeout: float
    if_dropped: ProjectorError | None = None  # raised if it closes without a word


# A codec yields steps. For each it is sent what arrived up to the end of the match, or
# all that arrived if the time ran out or the link closed. It raises to give up. None of
# this is traced, as it may hold a password.
type Greeting = Generator[Step, bytes]
