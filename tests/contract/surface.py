"""The names that users depend on. Run this module to pin new ones; it drops none."""

from collections import defaultdict
from functools import cache
from importlib import import_module
from pathlib import Path
import re
import subprocess
import sys

from homeassistant.util.yaml import load_yaml

from custom_components.projector_control import client
from custom_components.projector_control.client.control import key_names
from custom_components.projector_control.client.vocabulary.settings import Tier
import projector_emulator

ROOT = Path(__file__).parents[2]
PINNED = Path(__file__).with_name("names.txt")
_HEADER = (
    "# owners | what | names. A name may be added, but never changed or removed.\n"
)
_VOCABULARY = (
    *("binary", "bridge", "endpoints", "errors", "greeting", "key_names", "labels"),
    *("memories", "messages", "notation", "profile", "projector", "raw", "settings"),
)
_COMMANDS = {
    "projector-emulator": "projector_emulator",
    "projector-demo": "projector_emulator.demo",
    "projector-probe": "projector_probe",
}


@cache
def current():
    """Return every (owner, what, name) of today's code."""
    names = {("client", "export", name) for name in client.__all__}
    names |= {("client", "Projector", n) for n in vars(client.Projector) if n[0] != "_"}
    names |= {("emulator", "export", name) for name in projector_emulator.__all__}
    names |= {
        ("client", "module", name)
        for name in (*_VOCABULARY, *client.BRANDS)
        if import_module(f"{client.__name__}.{name}") is getattr(client, name)
    }
    for command, module in _COMMANDS.items():
        usage = subprocess.check_output(
            [sys.executable, "-m", module, "--help"], cwd=ROOT, text=True
        )
        flags = re.findall(r"^  (--[a-z-]+)", usage, re.MULTILINE)
        names |= {(command, "flag", flag) for flag in flags}
    actions = load_yaml(ROOT / "custom_components/projector_control/services.yaml")
    names |= {("action", name, f) for name, it in actions.items() for f in it["fields"]}
    for kind in ("trigger", "condition"):
        described = load_yaml(
            ROOT / f"custom_components/projector_control/{kind}s.yaml"
        )
        for name, it in described.items():
            names |= {
                (kind, name, field) for field in ("target", *it.get("fields", ()))
            }
    names |= {("remote", "other key name", name) for name in key_names.OTHER_NAMES}
    for path in (ROOT / "blueprints").rglob("*.yaml"):
        inputs = load_yaml(path)["blueprint"]["input"]
        names |= {("blueprint", path.stem, name) for name in inputs}
    for protocol, brand in client.BRANDS.items():
        names |= {(protocol, "fault", fault) for fault in brand.faults}
        for model, profile in brand.profiles.items():
            owner = f"{protocol}/{model}"
            names |= {(owner, "remote key", key) for key in profile.keys}
            names |= {(owner, "reset", what) for what in profile.resets}
            for key, setting in profile.settings.items():
                names.add((owner, "setting", key))
                if setting.tier is not Tier.INSTALLER:
                    names.add((owner, f"{type(setting).__name__} entity", key))
                options = getattr(setting, "options", ())
                names |= {(owner, f"option of {key}", slug) for slug in options}
    return names


def pinned():
    """Return every (owner, what, name) that has been released."""
    rows = (line.split(" | ") for line in PINNED.read_text().splitlines()[1:])
    return {
        (owner, what, name)
        for owners, what, names in rows
        for owner in owners.split()
        for name in names.split()
    }


def _pin(names):
    owners_of, rows = defaultdict(list), defaultdict(list)
    for owner, what, name in sorted(names):
        owners_of[what, name].append(owner)
    for (what, name), owners in sorted(owners_of.items()):
        rows[what, " ".join(owners)].append(name)
    lines = (f"{o} | {what} | {' '.join(n)}\n" for (what, o), n in sorted(rows.items()))
    PINNED.write_text(_HEADER + "".join(lines))


if __name__ == "__main__":
    _pin(current() | pinned())
