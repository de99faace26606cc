"""Draw the integration's icon: `python -m tools.brand_icon`."""

from pathlib import Path

from PIL import Image, ImageDraw

FOLDER = Path(__file__).parents[1] / "custom_components/projector_control/brand"
SIZES = {"icon.png": 256, "icon@2x.png": 512}

# Mid tones wherever the shape meets the page, so that one icon suits both themes.
_BLUE, _AMBER = "#2f7de1", "#ffb020"
_NAVY, _WHITE = "#12305c", "#ffffff"
# The drawing fills a grid of 64 by 64. Pillow does not smooth edges, so it is drawn
# large and scaled down.
_GRID, _SCALE = 64, 32


def draw() -> Image.Image:
    """Return a projector seen from the front, with light rising from its lens."""
    image = Image.new("RGBA", (_GRID * _SCALE, _GRID * _SCALE))
    pen = ImageDraw.Draw(image)

    def scaled(*values: float) -> list[float]:
        return [value * _SCALE for value in values]

    def box(*corners: float, radius: float, color: str) -> None:
        pen.rounded_rectangle(scaled(*corners), radius * _SCALE, color)

    def disc(x: float, y: float, radius: float, color: str) -> None:
        pen.circle(scaled(x, y), radius * _SCALE, color)

    for x1, y1, x2, y2 in ((42, 3, 42, 15), (23, 8, 29, 17), (61, 8, 55, 17)):
        pen.line(scaled(x1, y1, x2, y2), _AMBER, 6 * _SCALE)
        disc(x1, y1, 3, _AMBER)
        disc(x2, y2, 3, _AMBER)
    for left in (8, 46):
        box(left, 54, left + 10, 64, radius=2.5, color=_BLUE)
    box(0, 24, 64, 60, radius=8, color=_BLUE)
    for top in (33, 40, 47):
        box(8, top, 23, top + 4, radius=2, color=_WHITE)
    for radius, color in ((13.5, _WHITE), (10.5, _NAVY), (6, _AMBER)):
        disc(42, 42, radius, color)
    return image


def main() -> None:
    """Write the icon in both sizes."""
    FOLDER.mkdir(exist_ok=True)
    image = draw()
    for name, size in SIZES.items():
        # BOX averages; a sharper filter would leave a halo around the shapes.
        image.resize((size, size), Image.Resampling.BOX).save(
            FOLDER / name, optimize=True
        )
        print(f"Wrote {FOLDER / name}")


if __name__ == "__main__":
    main()
