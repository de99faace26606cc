"""What hassfest would check of the manifest, and what HACS installs."""

import re
import tomllib

from PIL import Image
import pytest

from custom_components.projector_control.const import DOMAIN

from .files import FOLDER, MANIFEST, ROOT, load


def test_manifest():
    keys = list(MANIFEST)
    assert keys == ["domain", "name", *sorted(keys[2:])]
    # `documentation` and `issue_tracker` wait for the project's public home.
    assert set(keys) - {"documentation", "issue_tracker", "quality_scale"} == {
        "after_dependencies",
        "categories",
        "codeowners",
        "config_flow",
        "connectivity",
        "dependencies",
        "dhcp",
        "domain",
        "integration_type",
        "iot_class",
        "name",
        "requirements",
        "version",
    }
    assert MANIFEST["domain"] == DOMAIN
    assert MANIFEST["config_flow"] is True
    assert MANIFEST["iot_class"] == "local_polling"
    # Setting up `dhcp` scans the network, so that is left to the user's configuration.
    assert MANIFEST["dependencies"] == ["network", "usb"]
    assert MANIFEST["after_dependencies"] == ["dhcp"]
    # Core ships serialx too, so an exact pin would clash with its next release.
    assert re.fullmatch(r"serialx>=[0-9.]+", *MANIFEST["requirements"])


def test_dhcp_matchers():
    viewsonic, coretronic, benq = "000B14*", "005041*", "8065E9*"
    sony = "94DB56*", "CC988B*"
    assert MANIFEST["dhcp"] == [
        *({"macaddress": prefix} for prefix in (viewsonic, coretronic, benq, *sony)),
        {"registered_devices": True},
    ]


def test_packaging_agrees_with_the_manifest():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    hacs = load(ROOT / "hacs.json")
    assert MANIFEST["version"] == project["version"]
    assert hacs.keys() == {"name", "homeassistant"}
    assert hacs["name"] == MANIFEST["name"]
    release = re.fullmatch(r"([0-9]{4}\.[0-9]+\.)[0-9]+", hacs["homeassistant"])[1]
    assert any(
        d.startswith(f"homeassistant>={release}") for d in project["dependencies"]
    )


@pytest.mark.parametrize(("name", "size"), [("icon.png", 256), ("icon@2x.png", 512)])
def test_brand_icon_is_square_trimmed_and_transparent(name, size):
    with Image.open(FOLDER / "brand" / name) as image:
        assert (image.format, image.mode, image.size) == ("PNG", "RGBA", (size, size))
        assert image.getbbox() == (0, 0, size, size)
        assert image.getchannel("A").getextrema() == (0, 255)
