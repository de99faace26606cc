"""One line of BenQ's protocol, without the marks and padding that vary by model."""

from dataclasses import dataclass
import re
from typing import Self

_REFUSAL = re.compile(r"illegalformat|unsupporteditem|blockitem")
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

    @classmethod
    def parse(cls, data: bytes) -> Self | None:
        """Return the line in the bytes, or None if they are blank or garbled."""
        if not _PRINTABLE.fullmatch(text := plain(data)):
            return None
        name, equals, value = text.decode("ascii").partition("=")
        return cls(name.strip(), value.strip()) if equals else cls(None, name)

    @property
    def tag(self) -> str | None:
        """Its name, as requests are tagged with it."""
        return self.name and self.name.lower()

    @property
    def text(self) -> str:
        """The whole line."""
        return self.value if self.name is None else f"{self.name}={self.value}"

    @property
    def is_refusal(self) -> bool:
        """Whether it is one of the three refusals."""
        return _REFUSAL.search(self.text.lower().replace(" ", "")) is not None

    @property
    def is_query(self) -> bool:
        """Whether it asks for a value, as only our own lines do."""
        return "?" in self.text

    @property
    def is_upper_case(self) -> bool:
        """Whether its name or its value is in upper case, as none of ours is."""
        return self.value.isupper() or (self.name or "").isupper()
