"""Follow a change of the projector ID, to which every command is addressed."""

from collections import deque
import re

from ..vocabulary.messages import ACCEPTED, Reply

_COMMAND = re.compile(rb"~([0-9]{2})0?([0-9]{2,3}) +\+?([0-9]*)")
_SET_ID, _FACTORY_RESET = b"79", b"112"
_FACTORY_ID, _HIGHEST_ID = 0, 99
# One answer could be the late reply to a request for another ID.
_ANSWERS_TO_SETTLE = 2


class ProjectorId:
    """The IDs that the unit may have. After a change they are tried in turn.

    Even an accepted change keeps the old ID as a candidate until the new one has
    answered, because some units acknowledge a write and ignore it.
    """

    def __init__(self, configured: int) -> None:
        self.likeliest = configured
        self._candidates = deque([configured])  # the first is being tried
        self._requested: int | None = None  # by the request on the wire
        self._unanswered = False
        self._answers = 0

    @property
    def to_try(self) -> int:
        """The ID for the next request: another one, if the last got no answer."""
        return self._candidates[self._unanswered % len(self._candidates)]

    def sending(self, body: bytes) -> None:
        """Note the bytes of a request that is going out."""
        if self._unanswered:
            self._candidates.rotate(-1)
            self._answers = 0
        self._requested, self._unanswered = None, False
        if (match := _COMMAND.match(body)) is None:
            return
        addressee, command, value = int(match[1]), match[2], match[3]
        if command == _SET_ID and value and int(value) <= _HIGHEST_ID:
            self._requested = int(value)
            self._doubt(addressee, self._requested, *self._candidates)
        elif command == _FACTORY_RESET:
            self._doubt(addressee, *self._candidates, _FACTORY_ID)
        # A request that was addressed before the last change tests nothing.
        self._unanswered = addressee == self._candidates[0]

    def answered(self, reply: Reply) -> None:
        """Note a reply to the request on the wire."""
        if not self._unanswered:
            return
        self._unanswered = False
        if self._requested is not None and reply == ACCEPTED:
            self._candidates.rotate(-self._candidates.index(self._requested))
        self.likeliest = self._candidates[0]
        self._answers += 1
        if self._answers >= _ANSWERS_TO_SETTLE:
            self._candidates = deque([self.likeliest])

    def _doubt(self, *candidates: int) -> None:
        self._candidates = deque(dict.fromkeys(candidates))
        self._answers = -1  # the answer to the change itself does not count
