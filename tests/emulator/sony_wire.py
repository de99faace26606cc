"""Sony's worked example of a login, and a way to hold a conversation."""

LOCKED = {"password": "password1234", "challenge": "1a2b3c4d"}
HASH = "283121d4374034199c6f08f1a68d1639bfc8eae257fc2e0ac661d65c7e9f0607"
POWER = "power_status ?"


async def say(wire, line, wait=0.5):
    """Send a line, and return the one that answers it; None is silence."""
    wire.chunks.clear()
    if not (reply := await wire.ask(f"{line}\r\n".encode(), wait)):
        return None
    assert reply.endswith(b"\r\n"), reply
    return reply[:-2].decode()


async def talk(wire, script):
    """Check each "request -> reply" of a script."""
    for row in script.strip().splitlines():
        request, _, reply = (part.strip() for part in row.partition("->"))
        assert await say(wire, request) == reply, row
