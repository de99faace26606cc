"""What comes before a PJLink command: the greeting, the password, and being heard."""

from dataclasses import replace
import re
from typing import override

from ..core.framing import Framer
from ..core.line import Line
from ..core.messages import Reply, Request, State
from ..core.unit import Unit
from .lines import LONE_HASH, SHA256_INQUIRY, RequestFramer, split
from .login import Login
from .traits import PJLinkTraits

_ERRA = b"PJLINK ERRA\r"
_SHA256_ERRA_DELAY = 2.0
_HANDSHAKE_REPLIES = {
    "erra": Reply(_ERRA),
    "err1": Reply(b"PJLINK ERR1\r"),
    "err2": Reply(b"PJLINK ERR2\r"),
    "echo": Reply(SHA256_INQUIRY),
    "close": Reply(close=True),
    "silent": Reply(),
}


class Connections(Unit[PJLinkTraits]):
    """Decides which requests get as far as being carried out."""

    def __init__(self, model: str, traits: PJLinkTraits) -> None:
        for name, digits in (("salt", 8), ("sha256_salt", 32)):
            salt = getattr(traits, name)
            if salt is not None and not re.fullmatch(f"[0-9a-fA-F]{{{digits}}}", salt):
                raise ValueError(
                    f"trait {name} takes {digits} hex digits, not {salt!r}"
                )
        super().__init__(model, traits)
        self._logins = 0
        # With queues_connections: the connection that is served, then those that wait.
        self._turns: list[Line] = []
        self._deaf_until = self._power_changed_at = float("-inf")

    @override
    def cut_mains(self) -> None:
        super().cut_mains()
        self._logins = 0
        self._deaf_until = float("-inf")

    @override
    def new_session(self, *, lan: bool) -> Login:
        return Login.start(self.traits)

    @override
    def framer(self, line: Line) -> Framer:
        return RequestFramer()

    @override
    def connected(self, line: Line) -> None:
        line.takes_notices = False
        if self.traits.single_salt:
            for other in self.controller.lines:
                if other is not line and other.session.password:
                    other.session.state = "rejected"
        if self.traits.queues_connections and line.lan:
            self._turns.append(line)
        if line not in self._turns[1:]:
            self._plan_greeting(line)

    @override
    def disconnected(self, line: Line) -> None:
        if line not in self._turns:
            return
        was_served = line is self._turns[0]
        self._turns.remove(line)
        if was_served and self._turns:
            self._plan_greeting(self._turns[0])

    @override
    def listens_to(self, request: Request) -> bool:
        login: Login = request.line.session
        proof = split(request.raw).proof
        has_hash = proof or LONE_HASH.fullmatch(request.raw)
        if request.kind == "junk" or (has_hash and not login.password):
            self.note_hazard(request, "is not PJLink")
            return False
        if not login.greeted:
            self.note_hazard(request, "came before the greeting")
            return False
        if not super().listens_to(request) or self._deaf(login):
            return False
        if request.kind != "handshake":
            # On arrival, so that a fault which hits the request spares the login.
            first = login.state == "waiting"
            login.check(proof, self.traits)
            if first and login.state == "accepted":
                self._logins += 1
        return True

    @override
    def intercept(self, request: Request) -> Reply | None:
        login, traits = request.line.session, self.traits
        if traits.hash == "valerion" and login.password:
            return self._guard_as_valerion(request, login)
        if LONE_HASH.fullmatch(request.raw):
            login.state = "rejected"
            return replace(_HANDSHAKE_REPLIES[traits.lone_hash_reply])
        if request.kind == "handshake":
            return self._answer_inquiry(login)
        if login.state == "accepted":
            return None
        delay = traits.erra_delay
        if delay is None and traits.has_sha256:
            delay = _SHA256_ERRA_DELAY
        data = _ERRA.lower() if traits.lower_case_greeting else _ERRA
        if traits.erra_names_command:
            data = f"%{request.code}=ERRA\r".encode()
        return Reply(data, delay=delay, hold="free")

    @override
    def _power_changed(self, old: State, new: State) -> None:
        super()._power_changed(old, new)
        if new != old:
            self._power_changed_at = self.agenda.now()
        if new == "warming":
            self._go_deaf(self.traits.deaf_after_power_on)

    def _plan_greeting(self, line: Line) -> None:
        if self.traits.deaf_in_standby and self.power == "off":
            return
        if delay := self.traits.greeting_delay:
            self.agenda.after(delay, lambda: self._greet(line))
        else:
            self._greet(line)

    def _greet(self, line: Line) -> None:
        line.session.greeted = line.takes_notices = True
        line.last_used = self.agenda.now()
        self.controller.send(line, line.session.greeting(self.traits))

    def _guard_as_valerion(self, request: Request, login: Login) -> Reply | None:
        if LONE_HASH.fullmatch(request.raw):
            login.check_lone_hash(request.raw.decode().strip())
            if login.state == "accepted":
                return Reply(b"PJLINK 1 OK\r", accepted=True)
        elif login.state == "accepted" and request.kind != "handshake":
            return None
        return Reply(_ERRA, delay=self.traits.erra_delay, close=True)

    def _answer_inquiry(self, login: Login) -> Reply:
        traits = self.traits
        if traits.has_sha256 and login.state == "waiting":
            return Reply(login.offer_sha256(traits), accepted=True)
        self._go_deaf(traits.deaf_after_inquiry)
        if traits.inquiry_reply == "erra" and login.password:
            login.state = "rejected"
        return replace(_HANDSHAKE_REPLIES[traits.inquiry_reply])

    def _go_deaf(self, seconds: float) -> None:
        self._deaf_until = max(self._deaf_until, self.agenda.now() + seconds)

    def _deaf(self, login: Login) -> bool:
        traits, now = self.traits, self.agenda.now()
        most_logins = traits.hangs_after_logins
        cooled_at = self._power_changed_at + traits.cool_down
        return (
            now < self._deaf_until
            or (self.power == "off" and traits.deaf_in_standby)
            or (
                self.power == "cooling"
                and 0 < cooled_at - now < traits.deaf_at_end_of_cooling
            )
            or (
                login.state == "waiting"
                and most_logins is not None
                and self._logins >= most_logins
            )
        )
