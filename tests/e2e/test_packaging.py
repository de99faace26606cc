"""The project works once installed, far from its checkout."""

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


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_commands_work(source, wheel, elsewhere):
    """From git, this installs the last commit and not the working tree."""
    package = wheel if source == "wheel" else f"git+{ROOT.as_uri()}"
    venv = elsewhere / "venv"
    run(*UV, "venv", "--python", sys.executable, venv, cwd=elsewhere)
    run(*UV, "pip", "install", "--python", venv, package, cwd=elsewhere)

    assert "viewsonic" in run(venv / "bin/projector-emulator", "--help", cwd=elsewhere)
    report = run(venv / "bin/projector-demo", "--check", cwd=elsewhere)
    assert report.endswith("The check passed.\n")
