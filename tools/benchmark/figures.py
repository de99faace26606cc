"""One measured figure, and the table of them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """A result, the most it may be, and the least that the protocol allows."""

    name: str
    unit: str
    value: float
    target: float | None
    floor: float | None = None

    @property
    def missed(self) -> bool:
        """Whether it is over its target."""
        return self.target is not None and self.value > self.target


def cpu(name: str, share: float, floor: float, most: float) -> list[Figure]:
    """Judge a share of a core by its floor, so that a slower machine passes too."""
    return [
        Figure(f"{name}: share of one core", "%", share, None, floor),
        Figure("  against the floor", "x", share / floor, most),
    ]


def table(figures: list[Figure]) -> str:
    """Lay the figures out in columns."""

    def cell(number: float | None, unit: str) -> str:
        return "" if number is None else f"{float(f'{number:.3g}'):g} {unit}".strip()

    rows = [["measure", "result", "floor", "target", ""]]
    rows += [
        [
            figure.name,
            *(
                cell(n, figure.unit)
                for n in (figure.value, figure.floor, figure.target)
            ),
            "MISSED" if figure.missed else "",
        ]
        for figure in figures
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        " | ".join(map(str.ljust, row, widths, strict=True)).rstrip(" |")
        for row in rows
    )
