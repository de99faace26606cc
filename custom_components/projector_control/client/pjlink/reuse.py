"""Learn whether a unit takes more than one request on a connection.

Some take only one. If such a unit does not close at once, the next request is lost.
"""

# One such connection may be chance, as any unit loses requests after a power-on.
_CONNECTIONS_TO_CONCLUDE = 2


class Reuse:
    """Counts the connections on which only the first request was answered."""

    def __init__(self) -> None:
        self._requests = 0  # on this connection
        self._answered = False
        self._has_worked = False
        self._failures = 0

    @property
    def is_used_up(self) -> bool:
        """Whether the next request needs a new connection."""
        takes_one = self._failures >= _CONNECTIONS_TO_CONCLUDE and not self._has_worked
        return takes_one and self._requests > 0

    def connecting(self) -> None:
        """Note that a new connection replaces the last."""
        self._failures += self._answered and self._requests > 1
        self._requests, self._answered = 0, False

    def sending(self) -> None:
        """Note that a request is going out."""
        self._requests += 1

    def answered(self) -> None:
        """Note that the last request has been answered."""
        self._answered = True
        self._has_worked |= self._requests > 1
