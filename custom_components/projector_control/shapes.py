"""Keep the parts of loaded JSON that have the expected shape, and name the others.

A shape is written like the value that it describes:

    str, int | None        a value of that type. `float` is any finite number
    (str, float)           a list of exactly these, which is kept whole or not at all
    [str]                  a list of any length
    {str: int}             an object with any keys
    {"name": str, ...}     an object with these fields, any of which may be missing
"""

from collections.abc import Mapping
import logging
import math
from types import UnionType
from typing import Any, cast, get_args

from homeassistant.helpers.storage import Store

type Shape = type | UnionType | tuple[Shape, ...] | list[Shape] | dict[Any, Shape]


_LOGGER = logging.getLogger(__name__)


def warn_of_damage(title: str, damaged: list[str]) -> None:
    """Log the damaged parts of a projector's file, if there are any."""
    if damaged:
        _LOGGER.warning(
            "Some of what was stored about %s is damaged, and is learned anew: %s",
            title,
            ", ".join(damaged),
        )


async def async_load_sound[T: Mapping[str, Any]](
    store: Store[T], shape: Shape, damaged: list[str]
) -> T | None:
    """Return a file's sound fields, if there is a file. Add the others to `damaged`."""
    try:
        found = await store.async_load()
    except KeyError, NotImplementedError, TypeError:
        pass  # core's own fields around ours, such as the version, are damaged
    else:
        if found is None:
            return None
        if is_like(found, shape):
            return cast(T, sound_part(found, shape, damaged))
    damaged.append("the whole file")
    return None


def sound_part(value: Any, shape: Shape, damaged: list[str], path: str = "") -> Any:
    """Return a value without its damaged parts, whose paths are added to `damaged`.

    The value itself must have passed `is_like`.
    """

    def keep(parts: list[tuple[Any, Any, Shape]]) -> dict[Any, Any]:
        kept = {}
        for name, part, its_shape in parts:
            if is_like(part, its_shape):
                kept[name] = sound_part(part, its_shape, damaged, f"{path}{name}/")
            else:
                damaged.append(f"{path}{name}")
        return kept

    if isinstance(shape, list):
        items = [(index, item, shape[0]) for index, item in enumerate(value)]
        return list(keep(items).values())
    if isinstance(shape, dict):
        shapes = dict.fromkeys(value, shape[str]) if str in shape else shape
        return keep([(key, value[key], shapes[key]) for key in value if key in shapes])
    return value


def is_like(value: object, shape: Shape) -> bool:
    """Whether a value has the shape. A list or an object may have damaged parts."""
    if isinstance(shape, list | dict):
        return isinstance(value, type(shape))
    if isinstance(shape, tuple):
        return (
            isinstance(value, list | tuple)
            and len(value) == len(shape)
            and all(map(is_like, value, shape, strict=True))
        )
    if isinstance(shape, UnionType):
        return any(is_like(value, one) for one in get_args(shape))
    if shape is float:
        return is_like(value, int) or (
            isinstance(value, float) and math.isfinite(value)
        )
    # To Python, True is a whole number.
    return isinstance(value, shape) and not (shape is int and isinstance(value, bool))
