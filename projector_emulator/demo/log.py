"""Finds the integration's warnings and errors in Home Assistant's log."""

import re
import sys

from .configuration import DOMAIN

_RECORD_START = re.compile(
    r"^(?=\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\S* [A-Z]+ )", re.MULTILINE
)
_SERIOUS = re.compile(r"\S+ \S+ (WARNING|ERROR|CRITICAL) ")
# Core reports blocking calls, deprecations and bad entities under its own loggers,
# so a record counts if it names the integration, its library, an entity or an entry.
_OURS = re.compile(rf"{DOMAIN}|serialx|[ _]projector")
_UNTESTED = f"We found a custom integration {DOMAIN} which has not been tested"


def complaints(log: str) -> list[str]:
    """Return the records that are the integration's fault, tracebacks included."""
    return [
        record.strip()
        for record in _RECORD_START.split(log)
        if _SERIOUS.match(record)
        and _UNTESTED not in record
        # The environment's path may well be named after the project.
        and _OURS.search(record.replace(sys.prefix, ""))
    ]
