"""Tell a value that has lost its start or its end from a unit's own way to reply.

Real units leave out the name or the `#`, and may do so for only some commands. So on a
unit that is known to send both, a value without one counts once it has come twice.
"""

from .lines import Line


class Forms:
    """The forms in which one unit gives its values."""

    def __init__(self) -> None:
        self._sends_both = False
        # By the tag of a read: its last line if that was doubted, or its proven form.
        self._doubted: dict[object, Line] = {}
        self._proven: dict[object, tuple[bool, bool]] = {}

    def learn(self, line: Line) -> None:
        """Take note of a value's line."""
        self._sends_both |= all(_form(line))

    def believes(self, tag: object, line: Line) -> bool:
        """Whether the line holds the whole value for the read with this tag."""
        form, doubted = _form(line), self._doubted.pop(tag, None)
        if all(form):
            self._proven.pop(tag, None)
            return True
        if not self._sends_both or form == self._proven.get(tag):
            return True
        if line.is_opened and not any(form):  # it was cut within the name
            return False
        if line == doubted:
            self._proven[tag] = form
            return True
        self._doubted[tag] = line
        return False


def _form(line: Line) -> tuple[bool, bool]:
    return line.name is not None, line.is_closed
