"""Short ways to write the rows of Sony's tables."""

from collections.abc import Mapping, Sequence
from functools import partial

from ..vocabulary.messages import Request
from ..vocabulary.settings import Choice, Level, Setting, Tier, Toggle
from .requests import Shape, adjust, once, read, select
from .values import number, word

EVERYDAY, EXTRA, INSTALLER = Tier.EVERYDAY, Tier.EXTRA, Tier.INSTALLER

# The further words that some models have for a switch, in place of on or off or beside.
ON_WORDS = ("on", "level1", "level2", "auto")
OFF_WORDS = ("off", "all_off")


def command_of(row: Setting) -> str:
    """Return a row's command, with its target if it has one."""
    assert row.read is not None
    return row.read.body.decode().removesuffix(" ?")


def _read(command: str, shape: Shape) -> Request:
    # Standby answers many settings, so none of them shows that warm-up is over.
    return read(command, shape, any_time=True)


def spelled(options: str) -> dict[str, tuple[str, ...]]:
    """Return each slug's words, from `slug=word`, `slug=word/word` or just `slug`."""
    pairs = (option.partition("=") for option in options.split())
    return {slug: tuple((words or slug).split("/")) for slug, _, words in pairs}


def writes_for(command: str, codes: Mapping[str, Sequence[str]]) -> dict[str, Request]:
    """Return the write of each slug, by the first of its words."""
    return {slug: select(command, words[0]) for slug, words in codes.items()}


def choice(key: str, tier: Tier, command: str, options: str) -> Choice:
    """Build a choice with the options of all models, as `spelled` reads them."""
    codes = spelled(options)
    return Choice(
        key=key,
        tier=tier,
        read=_read(command, Shape.TEXT),
        parse=word,
        codes=codes,
        writes=writes_for(command, codes),
        write_code=partial(select, command),
    )


def for_each_hdmi(key: str, tier: Tier, command: str, options: str) -> list[Choice]:
    """Build a choice for each HDMI input. All keys but the first are numbered."""
    return [
        choice(f"{key}_{n}" if n > 1 else key, tier, f"{command} --hdmi{n}", options)
        for n in range(1, 5)
    ]


def _is_on(data: bytes) -> bool:
    if (state := word(data)) not in (*ON_WORDS, *OFF_WORDS):
        raise ValueError("the reply is no state of a switch")
    return state in ON_WORDS


def toggle(key: str, tier: Tier, command: str) -> Toggle:
    """Build a setting that is on or off."""
    return Toggle(
        key=key,
        tier=tier,
        read=_read(command, Shape.TEXT),
        parse=_is_on,
        on=select(command, "on"),
        off=select(command, "off"),
    )


def level(key: str, tier: Tier, command: str, low: int = 0, high: int = 100) -> Level:
    """Build a number. Its range holds until the unit has stated its own."""
    return Level(
        key=key,
        tier=tier,
        read=_read(command, Shape.NUMBER),
        parse=number,
        minimum=low,
        maximum=high,
        write=partial(adjust, command),
        up=once(f"{command} --rel 1"),
        down=once(f"{command} --rel -1"),
    )
