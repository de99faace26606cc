"""One line of BenQ's protocol, without the marks and padding that vary by model."""

from dataclasses import dataclass, field
from difflib import get_close_matches
import re
from typing import Self

from ..vocabulary.messages import BUSY, NOT_UNDERSTOOD, Reply

# Units mix these up, so none means "never".
_REFUSALS = {
    "illegalformat": NOT_UNDERSTOOD,
    "unsupporteditem": NOT_UNDERSTOOD,
    "blockitem": BUSY,
}
_PRINTABLE = re.compile(rb"[ -~]+")
_PROMPT_AND_PADDING = b"> \t"


def plain(data: bytes) -> bytes:
    """Drop zero bytes, the prompt, and whatever comes before the last `*`."""
    text = data.replace(b"\0", b"").rpartition(b"*")[2]
    return text.strip(_PROMPT_AND_PADDING)


@dataclass(frozen=True)
class Line:
    """`name=value`, or a lone word, which may be a key's name or a nameless value."""

    name: str | None
    value: str
    # Whether it has its `*` and its `#`, which some units leave out.
    is_opened: bool = field(compare=False)
    is_closed: bool = field(compare=False)

    @classmethod
    def parse(cls, data: bytes) -> Self | None:
        """Return the line in the bytes, or None if they are blank or garbled."""
        if not _PRINTABLE.fullmatch(text := plain(data.removesuffix(b"#"))):
            return None
        name, equals, value = text.decode("ascii").partition("=")
        marks = b"*" in data, data.endswith(b"#")
        if equals:
            return cls(name.strip(), value.strip(), *marks)
        return cls(None, name, *marks)

    @property
    def tag(self) -> str | None:
        """Its name, as requests are tagged with it."""
        return self.name and self.name.lower()

    @property
    def text(self) -> str:
        """The whole line."""
        return self.value if self.name is None else f"{self.name}={self.value}"

    @property
    def refusal(self) -> Reply | None:
        """The refusal that it is, if it is one of the three."""
        text = self._squeezed
        return next((it for words, it in _REFUSALS.items() if words in text), None)

    @property
    def is_remark(self) -> bool:
        """Whether it has a refusal's form: several words between `*` and `#`."""
        is_whole = self.is_opened and self.is_closed
        return is_whole and self.name is None and " " in self.value

    @property
    def is_broken_refusal(self) -> bool:
        """Whether it is a piece of a refusal, or one that has lost some letters."""
        text = self._squeezed
        is_piece = any(text in words for words in _REFUSALS)
        return is_piece or bool(get_close_matches(text, _REFUSALS, 1, 0.7))

    @property
    def _squeezed(self) -> str:
        return self.text.lower().replace(" ", "")

    @property
    def is_query(self) -> bool:
        """Whether it asks for a value, as only our own lines do."""
        return "?" in self.text

    @property
    def is_upper_case(self) -> bool:
        """Whether its name or its value is in upper case, as none of ours is."""
        return self.value.isupper() or (self.name or "").isupper()
