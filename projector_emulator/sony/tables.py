"""Making one unit's table out of the commands."""

from collections.abc import Iterable

from ..core.table import Command, Table, worded
from . import commands
from .commands import CHOICES, LEVELS, PER_HDMI_INPUT, READINGS, SWITCHES, Rows

SELECTIONS = CHOICES | SWITCHES
# Names a request in the log, even where the model does not have it.
KEY_OF = {name: row[0] for name, row in (SELECTIONS | LEVELS | READINGS).items()}

_TRUTH = {"on": True, "off": False}


def build(labels: str) -> Table:
    """Return a new table for a unit with these labels."""
    own = {"all", *labels.split()}

    def has(wanted: str) -> bool:
        return not own.isdisjoint(wanted.split())

    def pick(rows: Rows) -> str:
        return " ".join(names for wanted, names in rows.items() if has(wanted))

    table = Table(words=True)
    table.add("power", "on", Command("power_on"))
    table.add("power", "off", Command("power_off"))
    table.add(None, "power_status", Command("power_query"))
    for name, (_, rows) in SELECTIONS.items():
        if names := pick(rows):
            _add_with_targets(table, name, [word for _, _, word in worded(names)])
    for name, (_, wanted, low, high) in LEVELS.items():
        if has(wanted):
            add_level(table, name, low, high)
    _add_readings(table, [name for name, row in READINGS.items() if has(row[1])])
    table.keys("key", f"{pick(commands.KEYS)} {commands.IDLE_KEYS}")
    table.keys("key", " ".join(commands.SERVICE_KEYS))
    if has("business"):
        table.actions(None, "resync=apa_exec")
    _add_resets(table, own, pick(commands.CALIBRATIONS).split())
    return table


def key_of(command: str) -> str | None:
    """Return the key of a command, which may have a target."""
    name, _, number = command.partition(" --hdmi")
    key = KEY_OF.get(name)
    return key if key is None or number in ("", "1") else f"{key}_{number}"


def add_selection(table: Table, command: str, words: Iterable[str]) -> None:
    """Add a choice or a switch. A word that no model has is its own name."""
    name, key = command.partition(" ")[0], str(key_of(command))
    rows = " ".join(SELECTIONS[name][1].values())
    known: dict[str, str | bool] = {word: option for option, _, word in worded(rows)}
    if name in SWITCHES:
        known |= _TRUTH
    codes = {known.get(word, word): word for word in words}
    for option, word in codes.items():
        table.add(command, word, Command("write", key, option))
    if name in CHOICES:
        table.options[key] = [str(option) for option in codes]
    table.writers[key] = command
    table.reads[command, None] = key
    table.read_codes[key] = {**codes}
    table.defaults[key] = next(iter(codes))
    table.resets[key] = [key]


def add_level(table: Table, name: str, low: int, high: int) -> None:
    """Add a number."""
    key = KEY_OF[name]
    table.level(key, name, low, high, name)
    table.resets[key] = [key]


def words_of(table: Table, command: str) -> dict[str, Command]:
    """Return the words that a command takes in quotes, with what each does."""
    return {
        word: meaning
        for (name, word), meaning in table.commands.items()
        if name == command and isinstance(word, str)
    }


def _add_with_targets(table: Table, name: str, words: list[str]) -> None:
    if name not in PER_HDMI_INPUT:
        add_selection(table, name, words)
        return
    for target in words_of(table, "input"):
        if target.startswith("hdmi"):
            add_selection(table, f"{name} --{target}", words)


def _add_readings(table: Table, names: list[str]) -> None:
    for name in names:
        key, _, value = READINGS[name]
        table.reading(key, name, value)
    for key, hours in commands.TIMERS.items():
        table.reading(key, None, hours)


def _add_resets(table: Table, labels: set[str], calibrations: list[str]) -> None:
    table.reset("picture_mode", None, "picture_mode_reset", " ".join(commands.PICTURE))
    for name in calibrations:
        table.reset(name, None, name)
    if "lamp" in labels:
        table.reset("lamp_hours", "complete_maintenance", "lamp", "lamp_hours")
    if "hw" in labels:
        table.reset("filter", "complete_maintenance", "filter")
    if "lens_memory" in labels:
        for word in words_of(table, "pic_pos_sel"):
            table.reset("lens_memory_save", None, f"pic_pos_save --{word}")
            table.reset("lens_memory_erase", None, f"pic_pos_del --{word}")
