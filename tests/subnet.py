"""A loopback /24 for one test, in which the projectors' fixed ports are free."""

from contextlib import contextmanager, suppress
from ipaddress import IPv4Network
import secrets
import socket

# Holding this port on a subnet's first address keeps other tests out of it.
_CLAIM = 4353


@contextmanager
def own_subnet():
    with socket.socket() as claim:
        while True:
            second, third = 1 + secrets.randbelow(254), secrets.randbelow(256)
            subnet = IPv4Network(f"127.{second}.{third}.0/24")
            with suppress(OSError):
                claim.bind((str(subnet[1]), _CLAIM))
                break
        yield subnet
