"""The configuration folder that the demo's Home Assistant starts from."""

import json
from pathlib import Path
import shutil
from typing import Any

DOMAIN = "projector_control"
HOST = "127.0.0.1"
# The only network adapter that is enabled, and so the only one that is searched.
ADAPTER = "lo"
# Stands for a smart plug. The demo gives it one projector's mains.
SOCKET = "input_boolean.projector_socket"
# These stand for the room around one projector. The player gives it its signal.
PLAYER = "input_boolean.player"
SCREEN = "input_boolean.screen"
FAN = "input_boolean.fan"
LIGHTS = "input_select.lights"
# Beside this package, in a checkout and in site-packages alike.
INTEGRATION = Path(__file__).parents[2] / "custom_components" / DOMAIN

_YAML = """\
homeassistant:
  name: Projector demo
  country: GB
  unit_system: metric
automation: !include automations.yaml
history:
input_boolean:
  projector_socket:
    name: Projector socket
    icon: mdi:power-socket-eu
  player:
    name: Disc player
    icon: mdi:disc-player
    initial: true
  screen:
    name: Screen down
    icon: mdi:projector-screen
  fan:
    name: Cabinet fan
    icon: mdi:fan
input_select:
  lights:
    name: Lights
    icon: mdi:ceiling-light
    options: [Bright, Dimmed]
logbook:
logger:
  default: warning
  logs:
    # Core misses optional programs and libraries that only cameras and speech use.
    aiohttp_fast_zlib: error
    haffmpeg: critical
    homeassistant.components.camera.img_util: critical
scene: !include scenes.yaml
"""


def write_configuration(folder: Path, port: int) -> None:
    """Fill an empty folder, installing the integration as HACS would."""
    (folder / "configuration.yaml").write_text(_YAML)
    for name in ("automations.yaml", "scenes.yaml"):  # where the editors save
        (folder / name).write_text("[]")
    components = folder / "custom_components"
    shutil.copytree(
        INTEGRATION, components / DOMAIN, ignore=shutil.ignore_patterns("__pycache__")
    )
    # As a namespace package, it could resolve to the original instead of the copy.
    (components / "__init__.py").touch()

    # An http block in YAML is only a trial, which reverts to every interface.
    _store(folder, "http", 1, {"server_host": [HOST], "server_port": port})
    _store(folder, "core.network", 1, {"configured_adapters": [ADAPTER]})
    # Creating the user is the one step left. The others add cloud integrations.
    _store(
        folder, "onboarding", 4, {"done": ["core_config", "analytics", "integration"]}
    )


def _store(folder: Path, key: str, version: int, data: dict[str, Any]) -> None:
    path = folder / ".storage" / key
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps({"version": version, "key": key, "data": data}))
