"""One connection's password check."""

from dataclasses import dataclass
import hashlib
import secrets
from typing import Literal

from .traits import PJLinkTraits


@dataclass(slots=True)
class Login:
    """How far a connection has come. A rejected one stays rejected."""

    # Empty where none is needed.
    password: str
    salt: str
    state: Literal["waiting", "accepted", "rejected"]
    # Drawn once the client asks for SHA-256.
    sha256_salt: str | None = None
    greeted: bool = False

    @classmethod
    def start(cls, traits: PJLinkTraits) -> Login:
        """Draw a new connection's salt."""
        salt = secrets.token_hex(4)
        if traits.upper_case_salt:
            salt = f"A{salt[1:].upper()}"  # digits alone would have no case
        password = traits.password or ""
        return cls(password, traits.salt or salt, "waiting" if password else "accepted")

    def greeting(self, traits: PJLinkTraits) -> bytes:
        """Return the unit's first line."""
        word = "pjlink" if traits.lower_case_greeting else "PJLINK"
        return (f"{word} 1 {self.salt}\r" if self.password else f"{word} 0\r").encode()

    def offer_sha256(self, traits: PJLinkTraits) -> bytes:
        """Return the answer to "PJLINK 2"."""
        self.sha256_salt = traits.sha256_salt or secrets.token_hex(16)
        return f"PJLINK 2 {self.sha256_salt}\r".encode()

    def check(self, proof: str, traits: PJLinkTraits) -> None:
        """Judge the digits before a request; only the first request needs any."""
        if self.state == "waiting" or (self.state == "accepted" and proof):
            right = proof == self._expected(proof, traits)
            self.state = "accepted" if right else "rejected"

    def check_lone_hash(self, proof: str) -> None:
        """Judge Valerion's login, which has the password before the salt."""
        right = self.state != "rejected" and proof == _md5(self.password + self.salt)
        self.state = "accepted" if right else "rejected"

    def _expected(self, proof: str, traits: PJLinkTraits) -> str | None:
        if self.sha256_salt and proof:
            client_salt = proof[:32]
            mixed = int(self.sha256_salt, 16) ^ int(client_salt, 16)
            text = f"{mixed:032x}{self.password}"
            return client_salt + hashlib.sha256(text.encode()).hexdigest()
        if traits.hash in ("sha256", "valerion"):
            return None
        return _md5(self.salt + self.password)


def _md5(text: str) -> str:
    return hashlib.md5(text.encode(), usedforsecurity=False).hexdigest()
