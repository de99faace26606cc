"""The report. It has the form of Home Assistant's diagnostics download."""

from typing import Any

from custom_components.projector_control.client import Found, SerialEndpoint

from .survey import Survey, is_private

_FORMAT = 1


def report_of(found: Found, survey: Survey) -> dict[str, Any]:
    """Describe a projector without its address, password or serial number."""
    link = {}
    if isinstance(found.endpoint, SerialEndpoint):
        link["baudrate"] = found.endpoint.baudrate
    values = {
        k: it for k, it in survey.values.items() if not is_private(survey.rows[k])
    }
    return {
        "data": {
            "format": _FORMAT,
            "profile": {"protocol": found.protocol, "model": survey.profile},
            "entry": {"data": link},
            "learned": {"values": values},
            **survey.diagnostics,
        }
    }
