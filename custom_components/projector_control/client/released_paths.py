"""Keep the import paths of earlier releases, such as `client.settings`, working."""

import sys

from .control import key_names, projector
from .toolkit import binary, bridge, labels, memories, raw
from .vocabulary import (
    endpoints,
    errors,
    greeting,
    messages,
    notation,
    profile,
    settings,
)

# Each of these once stood directly in `client`, under the same name.
_MOVED = (
    *(endpoints, errors, greeting, messages, notation, profile, settings),
    *(binary, bridge, labels, memories, raw),
    *(key_names, projector),
)


def register(package: str) -> None:
    """Make each moved module importable from the package, as the very same module."""
    for module in _MOVED:
        name = module.__name__.rpartition(".")[2]
        sys.modules[f"{package}.{name}"] = module
        setattr(sys.modules[package], name, module)
