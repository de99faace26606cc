from contextlib import contextmanager
from pathlib import Path
import signal
import socket
import subprocess
import sys

import pytest
import serial

from projector_emulator.cli import main

from .test_replay import download, row
from .wire import POWER, VALUE

pytestmark = pytest.mark.usefixtures("socket_enabled")


@pytest.fixture(autouse=True)
def keep_the_test_loop(monkeypatch):
    """Stop asyncio.run from unsetting the loop that Home Assistant's fixtures use."""
    monkeypatch.setattr("asyncio.events.set_event_loop", lambda loop: None)


@contextmanager
def running(*args):
    """Run the command, then check that Ctrl-C ends it cleanly."""
    with subprocess.Popen(
        [sys.executable, "-m", "projector_emulator", *args],
        cwd=Path(__file__).parents[2],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process.stdout
        finally:
            process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("", 0)


def test_serves_tcp_and_prints_the_traffic():
    args = "optoma --on --latency 0 --trait ok_word=OK --fault junk,data=23,key=source"
    with running(*args.split()) as output:
        name, _, address = output.readline().partition(" listens on ")
        host, port = address.split(":")
        assert (name, host) == ("optoma generic (on)", "127.0.0.1")
        with socket.create_connection((host, int(port))) as client:
            client.sendall(b"~00121 1\r")
            assert client.recv(5, socket.MSG_WAITALL) == b"#OK7\r"
        assert output.readline().endswith("> '~00121 1\\r'  (read source; on)\n")
        assert output.readline().endswith("< '#OK7\\r'\n")


def test_serves_another_loopback_address():
    with running("optoma", "--host", "127.0.0.2") as output:
        assert " listens on 127.0.0.2:" in output.readline()


def test_a_gateway_has_no_telnet_greeting_and_hazards_are_printed():
    with running("optoma", "--on", "--gateway", "--trait", "console=true") as output:
        port = int(output.readline().rpartition(":")[2])
        with socket.create_connection(("127.0.0.1", port)) as client:
            client.sendall(b"~0087 3\r")
            assert client.recv(8, socket.MSG_WAITALL) == b"~0087 3\r"
        assert [output.readline().split()[1] for _ in range(3)] == ["<", ">", "!"]


def test_replays_on_a_pty(tmp_path):
    (file := tmp_path / "d.json").write_text(download(row(POWER, VALUE[7])), "utf-16")
    path = tmp_path / "tty"
    with running("--replay", file, "--pty", path) as output:
        assert output.readline().endswith(f"listens on {path} at 4800 baud\n")
        with serial.Serial(str(path), 4800) as client:
            client.write(bytes.fromhex(POWER))
            assert client.read(9) == bytes.fromhex(VALUE[7])
    assert not path.is_symlink()


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("", "no brand given"),
        ("acme", "unknown brand 'acme'"),
        ("dell x", "unknown dell model 'x'"),
        ("dell --port 70000", "--port takes 0 to 65535"),
        ("dell --host projector", "an address in 127.0.0.0/8"),
        ("dell --warm-up soon", "warm_up takes a number from 0, not 'soon'"),
        ("dell --trait two_state", "as name=value"),
        ("dell --trait two_state=maybe", "takes true or false"),
        ("dell --trait pin=1", "unknown trait 'pin'"),
        ('dell --trait ranges={"volume":5}', "ranges takes a mapping"),
        ('dell --trait missing_options={"source":"usb"}', "takes a mapping"),
        ("dell --fault melt", "unknown fault 'melt'"),
        ("dell --fault lose,key=sauce", "no setting 'sauce'"),
        ("dell --fault lose,kind=x", "no parameter 'kind'"),
        ("dell --replay d.json", "from the file"),
        ("--replay missing.json", "cannot replay missing.json: No such file"),
    ],
)
def test_bad_input(capsys, args, message):
    assert main(args.split()) == 2
    assert message in capsys.readouterr().err


def test_a_port_in_use(capsys):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert main(["dell", "--port", str(port)]) == 1
    assert f"cannot use port {port}: Address already in use" in capsys.readouterr().err
