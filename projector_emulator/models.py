"""The brands and models that can be emulated."""

from copy import deepcopy
from typing import Any, get_args

from .acer.unit import Acer
from .benq.unit import BenQ
from .core.messages import State
from .core.traits import check_traits
from .core.unit import Unit
from .dell.unit import Dell
from .epson.unit import Epson
from .optoma.unit import Optoma
from .pjlink.unit import PJLink
from .sony.unit import Sony
from .viewsonic.unit import ViewSonic

BRANDS: dict[str, type[Unit[Any]]] = {
    "viewsonic": ViewSonic,
    "optoma": Optoma,
    "dell": Dell,
    "pjlink": PJLink,
    "benq": BenQ,
    "epson": Epson,
    "sony": Sony,
    "acer": Acer,
}
MODELS = {name: tuple(brand.models) for name, brand in BRANDS.items()}


def create(
    brand: str, model: str = "generic", *, power: State = "off", **traits: Any
) -> Unit[Any]:
    """Build a unit; traits override the model's. Bad input is a ValueError.

    Dell has no generic model, so there the name stands for the first one.
    """
    if brand not in BRANDS:
        raise ValueError(f"unknown brand {brand!r}; choose from {', '.join(BRANDS)}")
    kind, names = BRANDS[brand], MODELS[brand]
    model = names[0] if model == "generic" else model
    if model not in names:
        raise ValueError(
            f"unknown {brand} model {model!r}; choose from {', '.join(names)}"
        )
    if power not in get_args(State.__value__):
        raise ValueError(f"unknown power state {power!r}")
    check_traits(kind.traits_type, traits)
    unit = kind(model, kind.traits_type(**deepcopy(kind.models[model].traits | traits)))
    unit.power = power
    return unit
