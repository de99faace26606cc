"""Start the command without importing Home Assistant."""

from importlib.util import find_spec, module_from_spec
import sys

_INTEGRATION = "custom_components.projector_control"


def main() -> int:
    """Run `projector-probe`."""
    # The client is a package inside the integration, whose own `__init__` loads much of
    # Home Assistant. A module that has not been run lets Python find the client alone.
    if _INTEGRATION not in sys.modules and (spec := find_spec(_INTEGRATION)):
        sys.modules[_INTEGRATION] = module_from_spec(spec)
    from . import cli

    return cli.main()


if __name__ == "__main__":
    sys.exit(main())
