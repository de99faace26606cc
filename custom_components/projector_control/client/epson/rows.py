"""Short ways to write the rows of Epson's tables."""

from collections.abc import Mapping
from dataclasses import replace

from ..vocabulary.settings import Choice, Tier, Toggle
from .requests import read, write
from .values import code, on_or_off

EVERYDAY, EXTRA, INSTALLER = Tier.EVERYDAY, Tier.EXTRA, Tier.INSTALLER


def choice(key: str, tier: Tier, name: str, options: Mapping[str, int]) -> Choice:
    """Build a choice whose options read back as they are written."""
    return Choice(
        key=key,
        tier=tier,
        read=read(name),
        parse=code,
        codes={slug: (value,) for slug, value in options.items()},
        writes={slug: write(f"{name} {value:02X}") for slug, value in options.items()},
        write_code=lambda value: write(f"{name} {value:02X}"),
    )


def only(row: Choice, *slugs: str) -> Choice:
    """Return the choice with only these options."""
    return replace(
        row,
        codes={slug: row.codes[slug] for slug in slugs},
        writes={slug: row.writes[slug] for slug in slugs},
    )


def toggle(key: str, tier: Tier, name: str) -> Toggle:
    """Build a setting that is `ON` or `OFF`."""
    return Toggle(
        key=key,
        tier=tier,
        read=read(name),
        parse=on_or_off,
        on=write(f"{name} ON"),
        off=write(f"{name} OFF"),
    )
