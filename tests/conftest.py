"""Fixtures for every test."""

import asyncio

import pytest

from .clock import skipping_clock


@pytest.fixture
async def clock(socket_enabled):
    """Run the test on loopback sockets and the skipping clock."""
    with skipping_clock(asyncio.get_running_loop()):
        yield
