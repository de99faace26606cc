"""What can go wrong. A cause is a stable slug that the caller can translate."""


class ProjectorError(Exception):
    """Base of every client error. It never holds an address or a secret."""

    cause: str

    def __init__(self, cause: str | None = None, /, **details: object) -> None:
        if cause is not None:
            self.cause = cause
        self.details = {name: str(value) for name, value in details.items()}
        super().__init__(", ".join([self.cause, *self.details.values()]))


class InvalidInputError(ProjectorError):
    """What was asked for makes no sense, so nothing was sent."""


class NotSentError(InvalidInputError):
    """Nothing is wrong with this setting, but with another of its set."""

    cause = "not_sent"


class LinkError(ProjectorError):
    """The port or address cannot be opened."""


class StrangerError(LinkError):
    """Another device seems to have the projector's address, and is sent nothing."""

    cause = "stranger"


class NoReplyError(ProjectorError):
    """A request went out and no answer came back."""

    cause = "no_reply"


class ConnectionLostError(NoReplyError):
    """The link closed before the answer came."""

    cause = "connection_lost"


class GarbledError(NoReplyError):
    """Bytes came, but they were no answer: noise, or the echo of our own."""

    cause = "garbled"


class RefusedError(ProjectorError):
    """The projector answered no."""

    cause = "refused"
    is_final = False  # neither warm-up nor a missing signal can explain it


class BusyError(RefusedError):
    """The projector answered "not now"."""


class UnsupportedError(RefusedError):
    """The projector answered that it can never do this."""

    cause = "unsupported"
    is_final = True


class NotRecognizedError(RefusedError):
    """The projector does not know the request, or it arrived damaged."""

    cause = "not_recognized"
    is_final = True


class BadValueError(RefusedError):
    """The projector knows the setting, but does not take this value."""

    cause = "value_refused"
    is_final = True


class UnreadableReplyError(RefusedError):
    """The projector answered in its protocol's form, with something we do not know."""

    cause = "unreadable_reply"


class NoValueError(ProjectorError):
    """The projector answered a read without a usable value."""

    cause = "no_value"


class PasswordError(ProjectorError):
    """The projector wants a password, and we have none or a wrong one."""

    cause = "invalid_auth"


class SendAgainError(Exception):
    """The request was not carried out, and may go again on a new connection."""


class IgnoredError(ProjectorError):
    """The projector accepted a command, and goes on as before."""

    cause = "not_applied"


class ProjectorOffError(ProjectorError):
    """The request needs a projector that is on."""

    cause = "projector_off"
