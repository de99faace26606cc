"""The lens and picture memories."""

from ..core.menu import Menu
from ..core.messages import Value
from ..core.table import Table
from .tables import MEMORY_SLOTS

PICTURE = (
    *("color_mode", "brightness", "contrast", "saturation", "tint", "sharpness"),
    *("color_temperature", "gamma", "lamp_mode", "light_power_level"),
)


class Memories:
    """Ten slots of each kind, all filled at first. Slot 0 stands for every slot."""

    def __init__(self, table: Table, menu: Menu) -> None:
        self._settings = menu.values
        self.lens = set(MEMORY_SLOTS)
        # No command reads this.
        self.lens_in_use: int | None = None
        modes = table.options["color_mode"]
        darkest, brightest = menu.limits("brightness") or (0, 0)
        self.picture: dict[int, dict[str, Value]] = {
            slot: {
                "color_mode": modes[slot % len(modes)],
                "brightness": max(darkest, brightest - slot),
            }
            for slot in MEMORY_SLOTS
        }

    def carry_out(self, key: str, slot: int) -> bool:
        """Apply, save or erase a slot; False if there is nothing in it to apply."""
        slots = [slot] if slot else MEMORY_SLOTS
        match key:
            case "lens_memory_apply" if slot in self.lens:
                self.lens_in_use = slot
            case "lens_memory_save":
                self.lens.add(slot)
            case "lens_memory_erase":
                self.lens.difference_update(slots)
            case "picture_memory_apply" if slot in self.picture:
                self._settings.update(self.picture[slot])
            case "picture_memory_save":
                self.picture[slot] = {
                    k: value for k, value in self._settings.items() if k in PICTURE
                }
            case "picture_memory_erase":
                self.picture = {n: p for n, p in self.picture.items() if n not in slots}
            case _:
                return False
        return True

    def erase_all(self) -> None:
        """Empty every slot."""
        self.lens.clear()
        self.picture.clear()
