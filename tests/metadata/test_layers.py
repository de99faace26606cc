"""Each layer knows only what it may."""

import ast
import re

import pytest

from custom_components.projector_control import client
from custom_components.projector_control.client import BRANDS
from custom_components.projector_control.const import DOMAIN

from .files import (
    CLIENT,
    FOLDER,
    LAYER,
    ROOT,
    nodes,
    parse,
)


def imports_of(file):
    """Return the full names of what a file imports, relative imports resolved."""
    names = [alias.name for node in nodes(ast.Import, file) for alias in node.names]
    for node in nodes(ast.ImportFrom, file):
        package = file.relative_to(ROOT).parts[: -node.level] if node.level else ()
        module = [*package, *filter(None, [node.module])]
        names += [".".join([*module, alias.name]) for alias in node.names]
    return names


def importers(pattern, files):
    assert files
    return [
        (f, name) for f in files for name in imports_of(f) if re.match(pattern, name)
    ]


def test_the_client_knows_nothing_of_home_assistant():
    outside = rf"homeassistant|custom_components\.{DOMAIN}\.(?!client\b)"
    assert importers(outside, CLIENT) == []


def test_the_emulator_shares_nothing_with_the_client():
    emulator = ROOT / "projector_emulator"
    files = [f for f in emulator.rglob("*.py") if emulator / "demo" not in f.parents]
    assert importers("custom_components", files) == []


@pytest.mark.parametrize("file", LAYER, ids=lambda file: str(file.relative_to(FOLDER)))
def test_the_home_assistant_layer_names_no_brand(file):
    docstrings = {statement.value for statement in nodes(ast.Expr, file)}
    words = {
        word
        for node in parse(file)
        if node not in docstrings
        for _, value in ast.iter_fields(node)
        if isinstance(value, str)
        for word in re.findall(r"[a-z0-9]+", value.lower())
    }
    assert words & BRANDS.keys() == set()


ENGINE = FOLDER / "client/engine"
# Each may call only those after it.
ORDER = ["commands", "polling", "power", "wire"]
_CLIENT = rf"custom_components\.{DOMAIN}\.client"


def test_the_home_assistant_layer_imports_only_what_the_client_exports():
    exported = "|".join(client.__all__)
    assert importers(rf"{_CLIENT}\.(?!({exported})$)", LAYER) == []


def test_the_vocabulary_imports_nothing_else_of_the_client():
    files = list((FOLDER / "client/vocabulary").glob("*.py"))
    assert importers(rf"{_CLIENT}\.(?!vocabulary\b)", files) == []


# What each folder of the Home Assistant layer may import, besides the client.
SHARED = ["const", "errors", "loadable", "option_lists", "storage"]
ROOMS = {
    "flow": [*SHARED, "names", "own_rows", "coordinator", "network", "mains"],
    "network": SHARED,
    "mains": SHARED,
}


def test_the_home_assistant_layer_has_no_other_folder():
    assert {file.parent.name for file in LAYER} == {DOMAIN, *ROOMS}


@pytest.mark.parametrize("folder", ROOMS)
def test_the_layers_folders_call_only_downward(folder):
    allowed = "|".join(["client", folder, *ROOMS[folder]])
    files = list((FOLDER / folder).glob("*.py"))
    assert importers(rf"custom_components\.{DOMAIN}\.(?!({allowed})\b)", files) == []


def test_what_the_folders_share_imports_none_of_them():
    files = [FOLDER / f"{name}.py" for name in SHARED]
    assert (
        importers(rf"custom_components\.{DOMAIN}\.({'|'.join(ROOMS)})\b", files) == []
    )


def test_detection_uses_only_the_engines_wire():
    files = list((FOLDER / "client/detect").glob("*.py"))
    banned = "|".join(["control", *BRANDS, *(f"engine.{it}" for it in ORDER[:-1])])
    assert importers(rf"{_CLIENT}\.({banned})\b", files) == []


def test_the_engine_has_no_other_folder():
    assert {file.parent.name for file in ENGINE.glob("*/*.py")} == set(ORDER)


@pytest.mark.parametrize("folder", ORDER)
def test_the_engines_folders_call_only_downward(folder):
    above = [f"engine.{name}" for name in ORDER[: ORDER.index(folder)]]
    banned = "|".join([*above, "control", "detect", "brands", *BRANDS])
    files = list((ENGINE / folder).glob("*.py"))
    assert importers(rf"{_CLIENT}\.({banned})\b", files) == []


@pytest.mark.parametrize("brand", BRANDS)
def test_a_brand_knows_only_the_vocabulary(brand):
    banned = "|".join(["engine", "control", "detect", *BRANDS.keys() - {brand}])
    files = list((FOLDER / "client" / brand).glob("*.py"))
    assert importers(rf"{_CLIENT}\.({banned})\b", files) == []


def test_the_engine_names_no_brand_product_or_pin():
    products = [name for b in BRANDS.values() for name in b.product_names.values()]
    names = re.compile(rf"\b({'|'.join([*BRANDS, *products, 'pin'])})\b", re.IGNORECASE)
    files = list(ENGINE.rglob("*.py"))
    assert files
    assert [file.name for file in files if names.search(file.read_text())] == []
