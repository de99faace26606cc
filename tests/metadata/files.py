"""The integration's JSON, YAML and source files, parsed."""

import ast
from functools import cache
import json
from pathlib import Path
from string import Formatter

from pytest_homeassistant_custom_component.common import MockConfigEntry
import yaml

from custom_components.projector_control.client import (
    BRANDS,
)
from custom_components.projector_control.const import DOMAIN

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "custom_components" / DOMAIN
CLIENT = sorted((FOLDER / "client").rglob("*.py"))
LAYER = sorted(set(FOLDER.rglob("*.py")) - set(CLIENT))


def load(path):
    def without_repeats(pairs):
        assert len(dict(pairs)) == len(pairs), f"{path.name} repeats a key"
        return dict(pairs)

    return json.loads(path.read_bytes(), object_pairs_hook=without_repeats)


MANIFEST = load(FOLDER / "manifest.json")
ICONS = load(FOLDER / "icons.json")
EN = load(FOLDER / "translations/en.json")
DE = load(FOLDER / "translations/de.json")
ACTIONS = yaml.safe_load((FOLDER / "services.yaml").read_bytes())


def leaves(tree, *path):
    """Flatten nested dictionaries to {path: text}."""
    if not isinstance(tree, dict):
        return {path: tree}
    return {p: t for key in tree for p, t in leaves(tree[key], *path, key).items()}


def paths(tree, *path):
    return set(leaves(tree, *path))


def placeholders(*texts):
    fields = (field for text in texts for field in Formatter().parse(text))
    return {name for _, name, _, _ in fields if name is not None}


def placeholders_by_key(tree):
    return {key: placeholders(*leaves(tree[key]).values()) for key in tree}


@cache
def parse(path):
    return list(ast.walk(ast.parse(path.read_bytes())))


def nodes(kind, *files):
    return [node for file in files for node in parse(file) if isinstance(node, kind)]


def calls(name, *files):
    return [
        call
        for call in nodes(ast.Call, *files)
        if name in (getattr(call.func, "id", None), getattr(call.func, "attr", None))
    ]


def keyword(call, name):
    return next(given.value for given in call.keywords if given.arg == name)


def entry_of(protocol, model):
    data = {"host": "127.0.0.1", "port": 1, "protocol": protocol, "model": model}
    return MockConfigEntry(domain=DOMAIN, data=data)


def every_entry():
    return [entry_of(p, model) for p in BRANDS for model in BRANDS[p].profiles]
