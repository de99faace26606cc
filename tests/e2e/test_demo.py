"""The demo command: it stays on loopback, cleans up, and its check can fail."""

import asyncio
from contextlib import AsyncExitStack, asynccontextmanager, suppress
import os
from pathlib import Path
import re
import shutil
import signal
import socket
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest

from projector_emulator.demo import check, cli, configuration, instance
from projector_emulator.demo.launcher import fence
from projector_emulator.demo.process import choose_port
from tests.subnet import own_subnet

COMMAND = [sys.executable, "-m", "projector_emulator.demo"]
ROOT = Path(__file__).parents[2]

# Appended to a copy of the integration: one of each thing that the log must not hold.
MISBEHAVIOUR = """
_async_setup = async_setup

async def async_setup(hass, config):
    import logging, warnings
    logging.getLogger(__name__).warning("a planted warning")
    warnings.warn("a planted deprecation", DeprecationWarning)
    open(__file__).close()
    return await _async_setup(hass, config)
"""
# Searches one host behind the fence, which may be told that nothing is loopback.
FENCED_SEARCH = """
import asyncio, sys
from custom_components.projector_control.network.search import async_search
from projector_emulator.demo import launcher

host, fenced_off = sys.argv[1], sys.argv[2] == "True"
if fenced_off:
    launcher._is_loopback = lambda host: False
sys.addaudithook(launcher.fence)
asyncio.run(async_search([host], lambda share: None))
"""


@asynccontextmanager
async def command(temporary):
    demo = await asyncio.create_subprocess_exec(
        *COMMAND,
        cwd=ROOT,
        env=os.environ | {"TMPDIR": str(temporary)},
        stdout=subprocess.PIPE,
    )
    try:
        yield demo
    finally:
        with suppress(ProcessLookupError):
            demo.kill()
        await demo.wait()


def family(demo):
    parent = psutil.Process(demo.pid)
    return [parent, *parent.children(recursive=True)]


async def core_started(demo):
    while len(processes := family(demo)) < 2:  # noqa: ASYNC110
        await asyncio.sleep(0.1)
    return processes


def survivors(processes):
    _, alive = psutil.wait_procs(processes[1:], timeout=5)
    return [process for process in alive if process.status() != psutil.STATUS_ZOMBIE]


async def test_it_listens_on_loopback_only_and_ctrl_c_leaves_nothing(tmp_path):
    async with command(tmp_path) as demo:
        welcome = asyncio.create_task(demo.stdout.readuntil(b"Ctrl-C"))
        listeners = set()
        while not welcome.done():
            for process in family(demo)[:2]:  # the rest are installers
                listeners |= {c.laddr for c in process.net_connections() if not c.raddr}
            await asyncio.sleep(0.02)
        port = int(re.search(rb"Open http://127.0.0.1:(\d+)", welcome.result())[1])
        assert ("127.0.0.1", port) in listeners
        assert {address.ip for address in listeners} <= {"127.0.0.1", "::1"}

        processes = family(demo)
        assert list(tmp_path.iterdir())
        demo.send_signal(signal.SIGINT)
        assert await demo.wait() == 0
    assert not survivors(processes)
    assert not list(tmp_path.iterdir())


async def test_sigterm_during_start_up_leaves_nothing(tmp_path):
    async with command(tmp_path) as demo:
        processes = await core_started(demo)
        await asyncio.sleep(3)
        demo.terminate()
        assert await demo.wait() == 0
    assert not survivors(processes)
    assert not list(tmp_path.iterdir())


async def test_home_assistant_does_not_outlive_a_killed_demo(tmp_path):
    async with command(tmp_path) as demo:
        processes = await core_started(demo)
    assert not survivors(processes)


@pytest.mark.parametrize("host", ["", "0.0.0.0", "::", "192.0.2.1", "example.invalid"])
def test_the_fence_refuses_all_but_loopback(host):
    # The hook is called directly, so no socket is involved.
    sock = SimpleNamespace(family=socket.AF_INET)
    fence("socket.bind", (sock, ("127.0.0.1", 1)))
    for event in ("socket.bind", "socket.connect", "socket.sendto"):
        with pytest.raises(OSError, match="loopback"):
            fence(event, (sock, (host, 1)))
    with pytest.raises(OSError, match="loopback"):
        fence("socket.getaddrinfo", (host, 1, 0, 0, 0))


@pytest.mark.parametrize("fenced_off", [False, True])
async def test_the_search_cannot_get_past_the_fence(fenced_off):
    # A loopback host stands in for one outside, so a hole would do no harm.
    ports, reached = {3629, 4352, 4661}, set()

    def note(reader, writer):
        reached.add(writer.get_extra_info("sockname")[1])
        writer.close()

    async with AsyncExitStack() as stack:
        host = str(stack.enter_context(own_subnet())[7])
        for port in ports:
            await stack.enter_async_context(
                await asyncio.start_server(note, host, port)
            )
        search = await asyncio.create_subprocess_exec(
            sys.executable, "-c", FENCED_SEARCH, host, str(fenced_off), cwd=ROOT
        )
        assert await search.wait() == 0
    assert reached == (set() if fenced_off else ports)


async def test_the_search_is_given_only_a_loopback_adapter():
    with own_subnet() as subnet:
        own = str(subnet[1])
        async with instance.running_demo(0, ["epson"], own) as demo:
            adapters = (await demo.api.command("network"))["adapters"]
            components = (await demo.api.command("get_config"))["components"]
    assert [(it["enabled"], it["ipv4"], it["ipv6"]) for it in adapters] == [
        (True, [{"address": own, "network_prefix": 24}], [])
    ]
    assert "dhcp" not in components


def test_the_check_passes_on_the_protocols_that_are_not_the_default(capsys):
    assert cli.main(["--check", "--port", "0", "--protocol", "BenQ", "epson"]) == 0
    titles = re.findall(r"^(\w+) on LAN", capsys.readouterr().out, re.MULTILINE)
    assert titles == ["benq", "epson"]


def test_a_taken_port_is_avoided_unless_it_was_asked_for(monkeypatch, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        monkeypatch.setattr("projector_emulator.demo.process.DEFAULT_PORT", port)
        assert choose_port(None) not in (0, port)
        assert cli.main(["--port", str(port)]) == 1
    assert f"cannot use port {port}" in capsys.readouterr().err
    assert choose_port(None) == port


def test_the_check_reports_every_planted_fault(tmp_path, monkeypatch, capsys):
    spoilt = shutil.copytree(configuration.INTEGRATION, tmp_path / "integration")
    with (spoilt / "__init__.py").open("a") as source:
        source.write(MISBEHAVIOUR)
    monkeypatch.setattr(configuration, "INTEGRATION", spoilt)

    async def sabotaged_check(demo: instance.Demo):
        units = {brand: projector.unit for brand, projector in demo.projectors.items()}
        # The entity goes wrong while the emulator is right,
        units["viewsonic"].traits.read_codes["lamp_mode"] = {"eco": 0}
        # and the reverse: this unit's volume has no read to give it away.
        units["optoma"].on_request = lambda _: units["optoma"].settings.update(volume=9)
        return await check.check(demo)

    monkeypatch.setattr(cli, "check", sabotaged_check)
    assert cli.main(["--check"]) == 1

    output = capsys.readouterr().out
    failures = "\n".join(re.findall("^FAILED .*", output, re.MULTILINE))
    assert "viewsonic on LAN" in failures
    assert "optoma on LAN" in failures
    assert "dell on serial" not in failures
    assert "pjlink on LAN" not in failures
    assert "a planted warning" in failures
    assert "a planted deprecation" in failures
    assert "blocking call to open" in failures
    assert "has not been tested" not in failures
