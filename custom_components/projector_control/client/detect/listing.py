"""Find out, at set-up, whether the user must say which inputs a projector has."""

from contextlib import suppress
from dataclasses import replace

from ..brands import BRANDS
from ..engine.wire.connection import Connection
from ..engine.wire.sender import Priority, Sender
from ..vocabulary.errors import ProjectorError
from ..vocabulary.messages import Outcome, PowerState
from .probing import GAP, Found


async def cannot_list_inputs(found: Found, model: str, password: str | None) -> bool:
    """Whether it is known not to list them. One that is not on may yet do so."""
    brand = BRANDS[found.protocol]
    profile = brand.profiles[model]
    if isinstance(listing := profile.lists_inputs, bool):
        return not listing
    codec = brand.codec(replace(found.addressing, password=password))
    sender = Sender(Connection(found.endpoint, codec, lambda notice: None), GAP)
    power = profile.power
    try:
        with suppress(ProjectorError, ValueError):
            state = await sender.ask(power.query, Priority.COMMAND)
            if power.states.get(power.parse(state.value)) is PowerState.ON:
                reply = await sender.ask(listing, Priority.COMMAND)
                return reply.outcome is Outcome.REFUSED
    finally:
        await sender.close(hurry=True)
    return False
