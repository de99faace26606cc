"""What comes before a Sony carries out a request: the login, and waking up."""

import hashlib
import re
import secrets
from typing import override

from ..core.line import Line
from ..core.messages import Reply, Request
from .commands import LOW_POWER, SERVICE_KEYS
from .dialect import SonyDialect
from .lines import Session, ended

_HASH = re.compile(rb"[0-9a-fA-F]{64}\r\n")
_NEVER = float("-inf")


class Connections(SonyDialect):
    """Decides which requests get as far as being carried out, and notes hazards."""

    # Since the last login that succeeded.
    failed_logins = 0
    _locked_out_until = _last_heard = _waking_until = _NEVER

    @override
    def cut_mains(self) -> None:
        super().cut_mains()
        self.failed_logins = 0
        self._locked_out_until = self._last_heard = self._waking_until = _NEVER

    @override
    def new_session(self, *, lan: bool) -> Session:
        if lan and self.traits.password:
            return Session("due", self.traits.challenge or secrets.token_hex(4))
        return Session()

    @override
    def welcome(self, line: Line) -> bytes:
        if line.lan and self.traits.host_listed:
            return ended(line.session.challenge or "NOKEY")
        return b""

    @override
    def connected(self, line: Line) -> None:
        line.takes_notices = line.session.login == "accepted"
        if not self.traits.host_listed:
            self.controller.hang_up(line)

    @override
    def listens_to(self, request: Request) -> bool:
        if request.kind != "junk":
            return super().listens_to(request)
        # Any whole line earns an answer.
        whole = request.raw.endswith(b"\n")
        return whole and self._survives(request) and not self.locked

    @override
    def intercept(self, request: Request) -> Reply | None:
        if request.kind == "handshake":
            return self._log_in(request)
        if waking := self._wake():
            return waking
        return Reply(self.unknown()) if request.kind == "junk" else None

    @override
    def dress(self, reply: Reply, request: Request) -> None:
        if reply.hold != "free":
            delay = self.traits.latency if reply.delay is None else reply.delay
            request.line.session.answered_at = self.agenda.now() + delay + reply.pause

    @override
    def _survives(self, request: Request) -> bool:
        # The controller records an overlap itself unless it queues them.
        unanswered = self.agenda.now() < request.line.session.answered_at
        if unanswered and self.traits.too_fast == "queue":
            self.note_hazard(request, "came before the last request's reply")
        match request.kind, request.key, request.value:
            case "handshake", _, _ if not _HASH.fullmatch(request.raw):
                self.note_hazard(request, "counts as a wrong password")
            case "reset", _, _:
                self.note_hazard(request, "resets or overwrites something")
            case "key", _, name if name in SERVICE_KEYS:
                self.note_hazard(request, "looks like a service key")
            case "write", key, value if (key, value) in LOW_POWER.items():
                self.note_hazard(request, "takes the unit off the network in standby")
        return True

    @override
    def _lan_closing_delay(self) -> float | None:
        if not self._is_low_power():
            return super()._lan_closing_delay()
        return self.traits.cool_down if self.power == "cooling" else 0.0

    def _log_in(self, request: Request) -> Reply:
        """Judge the first line. A refused connection stays open, and stays refused."""
        traits, session, now = self.traits, request.line.session, self.agenda.now()
        text = f"{session.challenge}{traits.password}"
        right = request.raw == ended(hashlib.sha256(text.encode()).hexdigest())
        if right and session.login == "due" and now >= self._locked_out_until:
            session.login, self.failed_logins = "accepted", 0
            request.line.takes_notices = True
            return Reply(ended(traits.login_reply), accepted=True)
        session.login = "refused"
        if not right:
            self.failed_logins += 1
            if self.failed_logins >= traits.lockout_after:
                self._locked_out_until = now + traits.lockout_time
                self.note_hazard(None, "too many failed logins lock everybody out")
        return Reply(ended("err_auth"))

    def _is_low_power(self) -> bool:
        return any(self.settings.get(key) == value for key, value in LOW_POWER.items())

    def _wake(self) -> Reply | None:
        """Return what a request gets that finds the unit asleep, or still waking."""
        traits, now = self.traits, self.agenda.now()
        silence, self._last_heard = now - self._last_heard, now
        if self.power != "off" or not (traits.sleeps or self._is_low_power()):
            return None
        if silence > traits.sleeps_after:
            if traits.wake_reply == "err_cmd":
                return Reply(self.unknown())
            self._waking_until = now + traits.wake_time
        return Reply() if now < self._waking_until else None
