"""The PJLink spec's worked examples, and a way to hold a conversation."""

PASSWORD = "JBMIAProjectorLink"
SALT = "498e4a67"
MD5 = b"5d8409bc1c3fa39749434aa3a5c38682"
SHA256_SALT = "3db25e10f69c47a85adb24cf361897e0"
SHA256 = (
    b"c14b279e603d8a5f17e849ba360f2dc5"
    b"70ab129eac6924d4c129c9c4fcf45be42e1e776325a66db67e5b6eee50f2a692"
)
LOCKED = {"password": PASSWORD, "salt": SALT, "sha256_salt": SHA256_SALT}

POWER = b"%1POWR ?\r"
IS_ON = b"%1POWR=1\r"
ERRA = b"PJLINK ERRA\r"


async def talk(wire, script):
    """Check each "request -> reply" of a script; no reply is silence."""
    wire.chunks.clear()
    for row in script.strip().splitlines():
        request, _, reply = (part.strip() for part in row.partition("->"))
        expected = f"{reply}\r".encode() if reply else b""
        assert await wire.ask(f"{request}\r".encode()) == expected, row
