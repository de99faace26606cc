"""The `projector-probe` command, run in this process so that it has the test clock."""

import json
import subprocess
import sys

import pytest

from custom_components.projector_control.client import BRANDS
from projector_emulator import PtyPort, TcpPort, create, load_replay
from projector_probe.cli import PASSWORD_VARIABLE, run
from tests.facts import EVERY_BRAND, facts
from tests.metadata.files import EN, ROOT
from tests.rig import CHANGING_KINDS

from .detection import HOST, host_with, silent_unit

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture
def probe(capsys):
    """Return a function that gives the exit status, the table, and stderr."""

    async def probe(unit, link, *flags):
        gateway = link != "network"
        port = PtyPort(unit) if link == "serial" else TcpPort(unit, gateway=gateway)
        async with port:
            typed = port.path if link == "serial" else f"{port.host}:{port.port}"
            scheme = "socket://" if link == "url" else ""
            status = await run([scheme + typed, *map(str, flags)])
        printed = capsys.readouterr()
        rows = (line.partition("  ") for line in printed.out.splitlines())
        table = {key: it.strip() for key, _, it in rows if it and key != "Port"}
        return status, table, printed.err

    return probe


@pytest.mark.parametrize("power", ["on", "off"])
@pytest.mark.parametrize(
    ("brand", "model", "link"),
    [(*it, link) for it in EVERY_BRAND for link in facts(*it).links],
)
async def test_it_reads_each_protocol_and_the_report_replays(
    probe, tmp_path, brand, model, link, power
):
    unit, report = create(brand, model, power=power), tmp_path / "report.json"
    if "brightness" in unit.settings:
        unit.settings["brightness"] += 3  # or the replay's own model could answer
    before = dict(unit.settings)
    status, table, progress = await probe(unit, link, "--report", report)
    assert (status, table["Brand"], table["Power"]) == (0, BRANDS[brand].name, power)
    assert "Looking for a projector" in progress
    if link == "serial":
        assert table["Baud rate"].startswith(f"{unit.traits.baudrate} ")
    if power == "on":
        assert table["source"] == facts(brand, model).first_source
    assert (unit.power, unit.settings, unit.hazards) == (power, before, [])
    assert not [record for record in unit.log if record.kind in CHANGING_KINDS]

    text = report.read_text()
    marks = ("serial_number", "mac_address", "ip_address", "ssid")
    private = [it for key, it in table.items() if key.endswith(marks)]
    for secret in (*private, HOST, "/tty"):
        assert secret not in text
        assert secret.encode().hex(" ").upper() not in text

    assert (await probe(load_replay(report), link))[:2] == (0, table)


@pytest.mark.parametrize(("brand", "model", "power"), [
    ("benq", "generic", "warming"),  # it says on, and a read can hang it
    ("viewsonic", "pjd7820hd", "on"),  # it needs a wider gap than its brand's others
    ("dell", "mp_series", "on"),  # later models' reads are commands to it
])  # fmt: skip
async def test_a_fragile_model_comes_to_no_harm(probe, brand, model, power):
    unit = create(brand, model, power=power)
    status, table, _ = await probe(unit, "serial")
    assert (status, table["Power"], unit.hazards) == (0, "on", [])
    assert {"source", "firmware"} & table.keys()


async def test_free_text_stays_out_of_the_report(probe, tmp_path):
    unit, report = create("pjlink", power="on"), tmp_path / "report.json"
    unit.settings["info"] = "S/N 4711"
    _, table, _ = await probe(unit, "network", "--report", report)
    assert table["other_information"] == "S/N 4711"
    assert "S/N" not in report.read_text()
    assert b"S/N".hex(" ").upper() not in report.read_text()


async def test_a_host_alone_is_enough(capsys):
    async with host_with({"epson": create("epson")}):
        assert await run([f" http://{HOST}/ "]) == 0
    assert "Epson" in capsys.readouterr().out


@pytest.mark.parametrize("brand", ["pjlink", "epson", "sony"])
async def test_a_password_comes_from_the_environment_or_a_prompt(
    probe, monkeypatch, tmp_path, brand
):
    unit, report = create(brand, password="Kino42"), tmp_path / "report.json"
    for typed, told in [("", PASSWORD_VARIABLE), ("wrong", "refused this password")]:
        monkeypatch.setattr("getpass.getpass", lambda prompt, typed=typed: typed)
        status, _, errors = await probe(unit, "network")
        assert (status, told in errors) == (1, True)
    monkeypatch.setenv(PASSWORD_VARIABLE, "Kino42")
    status, table, _ = await probe(unit, "network", "--report", report)
    assert (status, table["Power"]) == (0, "off")
    assert "Kino42" not in report.read_text()
    assert b"Kino42".hex(" ").upper() not in report.read_text()
    assert json.loads(report.read_text())["data"]["trace"]


@pytest.mark.parametrize(
    ("link", "advice"), [("serial", "advice_cable"), ("url", "advice_gateway_line")]
)
async def test_a_dead_line_gets_the_words_of_set_up(probe, tmp_path, link, advice):
    report = tmp_path / "report.json"
    status, table, errors = await probe(silent_unit(), link, "--report", report)
    assert (status, table, report.exists()) == (1, {}, False)
    for key in ("no_answer_serial", advice):
        assert EN["config"]["error"][key].partition("{")[0] in errors


@pytest.mark.parametrize(("arguments", "told"), [
    ([f"{HOST}:70000"], "LINK must be"),
    (["/dev/no-such-port"], "will not open"),
    (["/dev/no-such-port", "--report", "/dev/no-such-folder/x"], "no such folder"),
])  # fmt: skip
async def test_bad_arguments_are_named(capsys, arguments, told):
    assert await run(arguments) == 1
    assert told in capsys.readouterr().err


def test_it_starts_without_home_assistant():
    command = [sys.executable, "-X", "importtime", "-m", "projector_probe", "/dev/null"]
    done = subprocess.run(command, cwd=ROOT, text=True, capture_output=True)
    assert (done.returncode, "will not open" in done.stderr) == (1, True)
    assert "homeassistant" not in done.stderr
