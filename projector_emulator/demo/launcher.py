"""Runs Home Assistant so that it cannot leave loopback or outlive the demo.

No configuration achieves this: core always loads analytics and the Marketplace,
its HTTP client starts multicast DNS, and recovery mode may listen everywhere.
This file is run as a script, so it imports nothing from its package.
"""

import errno
from ipaddress import ip_address
import os
import signal
import socket
import sys
import threading
from types import ModuleType
from typing import Any

from aiohttp import ThreadedResolver
import ifaddr

_ONLINE_INTEGRATIONS = {"analytics", "cloud", "marketplace"}
# Core imports these for voice assistants, and installing them takes a C++ compiler.
_VOICE_PACKAGES = {"pymicro-vad": "MicroVad", "pyspeex-noise": "AudioProcessor"}


class _Resolver(ThreadedResolver):
    """Resolves through the socket module, where the fence can see it."""

    async def real_close(self) -> None:
        """Close, under the name that core calls."""
        await self.close()


def _is_loopback(host: object) -> bool:
    try:
        return host == "localhost" or ip_address(str(host)).is_loopback
    except ValueError:
        return False


def fence(event: str, args: tuple[Any, ...]) -> None:
    """Refuse, as an audit hook, any address or name that is not loopback."""
    match event, args:
        case ("socket.getaddrinfo" | "socket.gethostbyname", (host, *_)):
            pass
        case (
            "socket.bind" | "socket.connect" | "socket.sendmsg" | "socket.sendto",
            (sock, (host, *_)),
        ) if sock.family in (socket.AF_INET, socket.AF_INET6):
            pass
        case _:
            return
    if not _is_loopback(host):
        raise OSError(errno.ENETUNREACH, "The demo stays on loopback")


def _end_with_parent() -> None:
    # The demo holds the other end, which closes even if the demo is killed.
    os.read(sys.stdin.fileno(), 1)
    os.killpg(0, signal.SIGKILL)


def _leave_out_voice() -> None:
    # Not with unittest.mock: once it is imported, core ignores most blocking calls.
    sys.argv += ["--skip-pip-packages", ",".join(_VOICE_PACKAGES)]
    for package, imported in _VOICE_PACKAGES.items():
        stand_in = ModuleType(package.replace("-", "_"))
        setattr(stand_in, imported, object)
        sys.modules[stand_in.__name__] = stand_in


def _hide_the_network() -> None:
    """Show core one adapter, on loopback, so that a search has nowhere else to go."""
    name, address = os.environ["PROJECTOR_DEMO_ADAPTER"].split()
    ips = [ifaddr.IP(address, 24, name)]
    vars(ifaddr)["get_adapters"] = lambda: [ifaddr.Adapter(name, name, ips, index=1)]


def main() -> int:
    """Run core's own command line."""
    threading.Thread(target=_end_with_parent, daemon=True).start()
    sys.addaudithook(fence)
    _hide_the_network()
    _leave_out_voice()

    from homeassistant import __main__ as core, bootstrap
    from homeassistant.helpers import aiohttp_client

    bootstrap.DEFAULT_INTEGRATIONS -= _ONLINE_INTEGRATIONS
    bootstrap.DEFAULT_INTEGRATIONS_RECOVERY_MODE -= _ONLINE_INTEGRATIONS
    vars(aiohttp_client)["_async_make_resolver"] = lambda hass: _Resolver(hass.loop)
    return core.main()


if __name__ == "__main__":
    sys.exit(main())
