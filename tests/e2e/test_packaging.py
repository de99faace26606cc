"""The project works once installed, far from its checkout."""

from contextlib import contextmanager
import os
from pathlib import Path
import shutil
import subprocess
import sys
from zipfile import ZipFile

import pytest

ROOT = Path(__file__).parents[2]
INTEGRATION = "custom_components/projector_control"
UV = (sys.executable, "-m", "uv", "--quiet")


def run(*command, cwd):
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, env=environment, text=True, capture_output=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(*UV, "build", "--python", sys.executable, "--out-dir", folder, cwd=ROOT)
    (built,) = folder.glob("*.whl")
    return built


@pytest.fixture
def elsewhere(tmp_path):
    yield tmp_path
    shutil.rmtree(tmp_path)  # pytest would keep a gigabyte a test


def test_the_wheel_holds_more_than_code(wheel):
    with ZipFile(wheel) as archive:
        names = set(archive.namelist())
    wanted = (
        *("manifest.json", "services.yaml", "icons.json"),
        *("translations/en.json", "translations/de.json"),
        *("brand/icon.png", "brand/icon@2x.png"),
    )
    assert {f"{INTEGRATION}/{name}" for name in wanted} <= names
    assert not [name for name in names if name.startswith(("tests/", "tools/"))]


@contextmanager
def emulator(venv, *arguments):
    """Run the installed emulator, and yield the path of its serial port."""
    path = venv.parent / "tty"
    command = venv / "bin/projector-emulator", *arguments, "--pty", path
    with subprocess.Popen(command, cwd=venv.parent, stdout=subprocess.PIPE) as process:
        try:
            assert b"listens on" in process.stdout.readline()
            yield path
        finally:
            process.terminate()


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_commands_work(source, wheel, elsewhere):
    """From git, this installs the last commit and not the working tree."""
    package = wheel if source == "wheel" else f"git+{ROOT.as_uri()}"
    venv = elsewhere / "venv"
    run(*UV, "venv", "--python", sys.executable, venv, cwd=elsewhere)
    run(*UV, "pip", "install", "--python", venv, package, cwd=elsewhere)

    assert "viewsonic" in run(venv / "bin/projector-emulator", "--help", cwd=elsewhere)
    probe, recording = venv / "bin/projector-probe", elsewhere / "report.json"
    with emulator(venv, "epson", "--on") as path:
        printed = run(probe, path, "--report", recording, cwd=elsewhere)
    assert {"Epson", "9600", "hdmi_1"} <= set(printed.split())
    with emulator(venv, "--replay", recording) as path:
        assert printed.startswith(run(probe, path, cwd=elsewhere))

    report = run(venv / "bin/projector-demo", "--port", "0", "--check", cwd=elsewhere)
    assert report.endswith("The check passed.\n")
