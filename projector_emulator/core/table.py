"""The vocabulary in which each brand lists its commands."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from .messages import Code, Kind, Request, Value

# A command and its argument, if it has one.
type Address = tuple[Code, Code | None]
type ReadAddress = Code | Address | None


@dataclass(frozen=True, slots=True)
class Command:
    """What one request means."""

    kind: Kind
    key: str | None = None
    value: Value | None = None


def numbered(names: str, first: int = 0) -> Iterator[tuple[str, int | None, int]]:
    """Yield each name with the code that writes it and the code it is read as.

    "a b=5 c d=9/2 e=/7" counts up from `first` like an enumeration; d is written 9
    and read 2, and e cannot be written.
    """
    code = first
    for word in names.split():
        name, _, codes = word.partition("=")
        written, _, read = codes.partition("/")
        if read and not written:
            yield name, None, int(read, 0)
            continue
        code = int(written, 0) if written else code
        yield name, code, int(read, 0) if read else code
        code += 1


def worded(names: str) -> Iterator[tuple[str, str | None, str]]:
    """Do the same for codes that are words; a name alone is its own code."""
    for word in names.split():
        name, _, codes = word.partition("=")
        written, _, read = (codes or name).partition("/")
        yield name, written or None, read or written


@dataclass
class Table:
    """One model's commands, by address, and its settings, by key.

    Where `write` is None, each code is a command number of its own.
    """

    # Whether lists of names give their codes as words, not numbers.
    words: bool = False
    commands: dict[Address, Command] = field(default_factory=dict)
    # Commands whose argument is the level itself.
    setters: dict[Code, str] = field(default_factory=dict)
    reads: dict[Address, str] = field(default_factory=dict)
    read_codes: dict[str, dict[str | bool, Code]] = field(default_factory=dict)
    options: dict[str, list[str]] = field(default_factory=dict)
    # The command that writes each choice.
    writers: dict[str, Code | None] = field(default_factory=dict)
    ranges: dict[str, tuple[int, int]] = field(default_factory=dict)
    # Levels that take only multiples of a number.
    multiples: dict[str, int] = field(default_factory=dict)
    # Bytes or digits in a read's value, where the brand's usual form does not do.
    widths: dict[str, int] = field(default_factory=dict)
    defaults: dict[str, Value] = field(default_factory=dict)
    readings: set[str] = field(default_factory=set)
    # For each reset, patterns of the keys that it restores.
    resets: dict[str, list[str]] = field(default_factory=dict)

    def add(self, write: Code | None, code: Code, command: Command) -> None:
        """Add one request."""
        self.commands[(code, None) if write is None else (write, code)] = command

    def choice(
        self,
        key: str,
        write: Code | None,
        names: str,
        read: ReadAddress = None,
        *,
        first: int = 0,
    ) -> None:
        """Add a setting with named options; it starts at the first one listed."""
        rows = self._rows(names, first)
        for name, code, _ in rows:
            if code is not None:
                self.add(write, code, Command("write", key, name))
        self.writers[key] = write
        self.options[key] = [name for name, _, _ in rows]
        self.read_codes[key] = {name: code for name, _, code in rows}
        self.defaults[key] = rows[0][0]
        self._read(key, read)

    def add_option(self, key: str, name: str, written: Code, read: Code) -> None:
        """Give a choice a further option; it can be written if the others can."""
        if key not in self.options:
            raise ValueError(f"there is no choice {key!r} to add {name!r} to")
        if any((c.kind, c.key) == ("write", key) for c in self.commands.values()):
            write = self.writers[key]
            address = (written, None) if write is None else (write, written)
            other = self.commands.get(address)
            if address in self.reads or (other and other.key != key):
                raise ValueError(f"the code of {name!r} has another use")
            self.commands[address] = Command("write", key, name)
        if name not in self.options[key]:
            self.options[key].append(name)
        self.read_codes[key][name] = read

    def toggle(
        self,
        key: str,
        write: Code | None,
        read: ReadAddress = None,
        *,
        codes: tuple[Code, Code] = (0, 1),
        reads: tuple[Code, Code] = (0, 1),
    ) -> None:
        """Add a setting that is off or on; both pairs of codes are in that order."""
        for state, code in zip((False, True), codes, strict=True):
            self.add(write, code, Command("write", key, state))
        self.read_codes[key] = {False: reads[0], True: reads[1]}
        self.defaults[key] = False
        self._read(key, read)

    def level(
        self,
        key: str,
        write: Code | None,
        low: int,
        high: int,
        read: ReadAddress = None,
    ) -> None:
        """Add a number; without `write` it cannot be set directly."""
        if write is not None:
            self.setters[write] = key
        self.ranges[key] = (low, high)
        self._read(key, read)

    def steps(self, key: str, write: Code | None, down: Code, up: Code) -> None:
        """Add the two requests that move a level by one."""
        self.add(write, down, Command("step", key, -1))
        self.add(write, up, Command("step", key, 1))

    def cycle(self, key: str, write: Code | None, code: Code) -> None:
        """Add the request that moves a choice to its next option."""
        self.add(write, code, Command("step", key, 1))

    def reading(self, key: str, read: ReadAddress, value: Value) -> None:
        """Add something that can only be read."""
        self.defaults[key] = value
        self.readings.add(key)
        self._read(key, read)

    def keys(self, write: Code | None, names: str) -> None:
        """Add keys of the remote control."""
        for name, _, code in self._rows(names, 0):
            self.add(write, code, Command("key", None, name))

    def actions(self, write: Code | None, names: str) -> None:
        """Add one-shot commands that change no setting."""
        for name, _, code in self._rows(names, 1):
            self.add(write, code, Command("action", name))

    def reset(
        self, key: str, write: Code | None, code: Code, patterns: str = ""
    ) -> None:
        """Add a reset; counters named in full go to zero."""
        self.add(write, code, Command("reset", key))
        self.resets[key] = patterns.split()

    def drop(self, *keys: str) -> None:
        """Remove settings, so that a model can give them or their codes a new use."""
        self.commands = {a: c for a, c in self.commands.items() if c.key not in keys}
        self.setters = {a: key for a, key in self.setters.items() if key not in keys}
        self.reads = {a: key for a, key in self.reads.items() if key not in keys}
        for rows in (self.read_codes, self.options, self.ranges, self.defaults):
            for key in keys:
                rows.pop(key, None)

    def all_keys(self) -> set[str | None]:
        """Return every key that a request can have."""
        written = (command.key for command in self.commands.values())
        return {*written, *self.setters.values(), *self.reads.values(), *self.defaults}

    def find_read(
        self, raw: bytes, code: Code, argument: Code | None
    ) -> Request | None:
        """Decode a read, if there is one at this address."""
        if (key := self.reads.get((code, argument))) is None:
            return None
        return Request(raw, "read", key, code=code)

    def find_command(self, raw: bytes, code: Code, argument: Code | None) -> Request:
        """Decode anything but a read."""
        if command := self.commands.get((code, argument)):
            return Request(raw, command.kind, command.key, command.value, code)
        if key := self.setters.get(code):
            return Request(
                raw, "write", key, argument, code, valid=isinstance(argument, int)
            )
        for (number, _), command in self.commands.items():
            if number == code:
                return Request(raw, command.kind, command.key, code=code, valid=False)
        return Request(raw, "write", code=code, known=False)

    def _rows(self, names: str, first: int) -> list[tuple[str, Code | None, Code]]:
        return list(worded(names) if self.words else numbered(names, first))

    def _read(self, key: str, read: ReadAddress) -> None:
        if read is not None:
            self.reads[read if isinstance(read, tuple) else (read, None)] = key
