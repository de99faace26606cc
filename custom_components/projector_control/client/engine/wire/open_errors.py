"""Say why a link did not open, without giving away its address or key."""

from collections.abc import Iterator
import errno
import os
import re
import socket
import termios
from urllib.parse import unquote

import serialx

from ...vocabulary.errors import ConnectionLostError, LinkError

# These go by name, as neither Home Assistant nor aioesphomeapi may be imported here.
_NOT_READY = {"ConfigEntryNotReady"}
_BAD_SETTINGS = {"InvalidSettingsError"}
_NOT_CONNECTED = {"APIConnectionError"}
_UNRESOLVED = {"ResolveAPIError"}
_BAD_KEY = {
    "EncryptionPlaintextAPIError",
    "InvalidAuthAPIError",
    "InvalidEncryptionKeyAPIError",
    "RequiresEncryptionAPIError",
}
# serialx has no error class for a USB adapter that is missing, or is another one.
_NO_ADAPTER = re.compile(r"device (is )?attached")
_HUNG_UP = (errno.EIO, errno.ECONNRESET, errno.EPIPE)
_URL_OR_IP = re.compile(
    r"[\w-]+://[^\s'\"]+|\d+(\.\d+){3}|[0-9a-f]*(:[0-9a-f]*){2,7}", re.IGNORECASE
)
_WORD = re.compile(r"\w+")


def explain_network(error: Exception) -> LinkError:
    """Name the cause for a projector's address."""
    error = _most_telling(error)
    if isinstance(error, ConnectionRefusedError):
        return LinkError("connection_refused")
    if isinstance(error, socket.gaierror | UnicodeError):
        return LinkError("unknown_host")
    if reason := _system_reason(error):
        return LinkError("cannot_connect", reason=reason)
    return LinkError("open_failed")


def explain_port(error: Exception) -> LinkError:
    """Name the cause for a serial port on this machine."""
    if reason := _system_reason(error):
        return LinkError("cannot_open", reason=reason)
    if isinstance(error, ValueError | serialx.common.UnknownUriScheme):
        return LinkError("invalid_address")
    return LinkError("open_failed")


def explain_gateway(error: Exception) -> LinkError:
    """Name the cause for `socket://` or `rfc2217://`."""
    error = _most_telling(error)
    # These two come of RFC 2217's handshake, so after the gateway has been reached.
    if isinstance(error, serialx.SerialException):
        return LinkError("rfc2217_failed")
    if isinstance(error, OSError) and error.errno in _HUNG_UP:
        return LinkError(ConnectionLostError.cause)
    if isinstance(error, socket.gaierror | UnicodeError):
        return LinkError("unknown_host")
    if reason := _system_reason(error):
        return LinkError("gateway_unreachable", reason=reason)
    return explain_port(error)


def explain_esphome(error: Exception, *, shared: bool) -> LinkError:
    """Name the cause for a proxy; `shared` if the ESPHome integration connects it."""
    kinds = {kind.__name__ for cause in _chain(error) for kind in type(cause).__mro__}
    no_library = isinstance(error, serialx.common.UnknownUriScheme)
    # Home Assistant words the URL of a shared proxy, so the fault is in its entry.
    if no_library or kinds & _NOT_READY or (shared and kinds & _BAD_SETTINGS):
        return LinkError("esphome_not_loaded")
    if kinds & _BAD_KEY:
        return LinkError("esphome_key")
    if kinds & _UNRESOLVED:
        return LinkError("unknown_host")
    if kinds & _NOT_CONNECTED or isinstance(error, TimeoutError):
        return LinkError("esphome_unreachable")
    if kinds & _BAD_SETTINGS:
        return LinkError("invalid_address")
    if isinstance(error, serialx.SerialException) and _NO_ADAPTER.search(str(error)):
        return LinkError("esphome_no_adapter")
    return explain_port(error)


def is_not_listening(error: Exception) -> bool:
    """Whether nothing took the connection, so that no unit has heard of it."""
    causes = ("connection_refused", "cannot_connect")
    return isinstance(error, LinkError) and error.cause in causes


def describe(error: Exception, address: str) -> str:
    """Return the library's own words for the log, less every part of the address."""
    # Word by word, because libraries also quote pieces of a URL they cannot parse.
    private = set(_WORD.findall(f"{address} {unquote(address)}".lower()))
    private -= {"esphome", "key", "password", "socket"}
    error = _most_telling(error)
    text = _WORD.sub(
        lambda word: "*" if word[0].lower() in private else word[0],
        _URL_OR_IP.sub("*", str(error)),
    )
    return f"{type(error).__name__}: {text}".removesuffix(": ")


def _most_telling(error: Exception) -> Exception:
    """Pick one error where each address of a host gave its own."""
    if not isinstance(error, ExceptionGroup):
        return error
    refused = (e for e in error.exceptions if isinstance(e, ConnectionRefusedError))
    return next(refused, error.exceptions[0])


def _system_reason(error: Exception) -> str | None:
    """Return the operating system's wording, which never holds an address."""
    match error:
        case TimeoutError():
            return os.strerror(errno.ETIMEDOUT)
        case OSError(errno=int(number)) | termios.error(args=[int(number), *_]):
            return os.strerror(number) if number > 0 else None
    return None


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__
