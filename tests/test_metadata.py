"""What hassfest would check: the JSON and YAML files match the code, both ways."""

import ast
from collections import defaultdict
from functools import cache
from importlib import import_module
import json
from pathlib import Path
import re
from string import Formatter
import tomllib
from unittest.mock import patch

from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import SelectSelector, selector
from PIL import Image
import probatio
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
import yaml

from custom_components.projector_control import PLATFORMS, config_flow, services
from custom_components.projector_control.client import (
    BRANDS,
    Addressing,
    Found,
    NetworkEndpoint,
    errors,
)
from custom_components.projector_control.client.settings import Tier, fold
from custom_components.projector_control.const import DOMAIN
from custom_components.projector_control.coordinator import ProjectorCoordinator
from tools import settings_reference

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "custom_components" / DOMAIN
CLIENT = sorted((FOLDER / "client").rglob("*.py"))
LAYER = sorted(FOLDER.glob("*.py"))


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


def test_manifest():
    keys = list(MANIFEST)
    assert keys == ["domain", "name", *sorted(keys[2:])]
    # `documentation` and `issue_tracker` wait for the project's public home.
    assert set(keys) - {"documentation", "issue_tracker", "quality_scale"} == {
        "codeowners",
        "config_flow",
        "dependencies",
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
    assert "usb" in MANIFEST["dependencies"]
    # Core ships serialx too, so an exact pin would clash with its next release.
    assert re.fullmatch(r"serialx>=[0-9.]+", *MANIFEST["requirements"])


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


def test_only_known_files_and_categories():
    assert not (FOLDER / "strings.json").exists()  # it would never be loaded
    assert ICONS.keys() == {"entity", "services"}
    assert EN.keys() == {
        "config",
        "entity",
        "exceptions",
        "issues",
        "options",
        "selector",
        "services",
    }


@pytest.mark.parametrize("tree", [EN, ICONS], ids=["texts", "icons"])
def test_key_syntax(tree):
    keys = {key for path in leaves(tree) for key in path}
    assert {
        k for k in keys if not re.fullmatch(r"[a-z0-9]+([_-][a-z0-9]+)*", k)
    } == set()


@pytest.mark.parametrize("tree", [EN, DE], ids=["en", "de"])
@pytest.mark.parametrize(
    "mistake",
    [
        pytest.param(r"^$|^\s|\s$", id="empty or padded"),
        pytest.param(r"\[%", id="reference, which only core resolves"),
        pytest.param(r"<", id="HTML"),
        pytest.param(r"https?://", id="URL"),
        pytest.param(r"'[{}]", id="apostrophe, which escapes the brace"),
        pytest.param(r"\{(?![a-z_]+\})", id="malformed placeholder"),
    ],
)
def test_text_syntax(tree, mistake):
    assert [text for text in leaves(tree).values() if re.search(mistake, text)] == []


def test_german_has_the_same_keys_and_placeholders():
    assert placeholders_by_key(leaves(DE)) == placeholders_by_key(leaves(EN))


@pytest.mark.parametrize("tree", [EN, DE], ids=["en", "de"])
def test_an_input_has_one_name_everywhere(tree):
    names, entities = tree["selector"]["source"]["options"], tree["entity"]
    player = entities["media_player"]["projector"]
    assert player["state_attributes"]["source"]["state"] == names
    assert entities["select"]["source"]["state"] == names
    assert tree["options"]["step"]["init"]["sections"]["source_names"]["data"] == names


def test_an_input_can_be_selected_by_its_english_name():
    names = EN["selector"]["source"]["options"]
    assert [name for slug, name in names.items() if fold(name) != fold(slug)] == []


def entry_of(protocol, model):
    data = {"host": "127.0.0.1", "port": 1, "protocol": protocol, "model": model}
    return MockConfigEntry(domain=DOMAIN, data=data)


def every_entry():
    return [entry_of(p, model) for p in BRANDS for model in BRANDS[p].profiles]


@pytest.fixture
async def entities(hass):
    """Every (platform, entity) of every profile, as if all reads were answered."""
    found = []
    for entry in every_entry():
        entry.runtime_data = ProjectorCoordinator(hass, entry)
        projector = entry.runtime_data.projector
        projector.knowledge.answered.update(projector.profile.settings)
        for platform in PLATFORMS:
            added = []
            module = import_module(f"custom_components.{DOMAIN}.{platform}")
            await module.async_setup_entry(hass, entry, added.extend)
            found += [(platform.value, entity) for entity in added]
    return found


def states_of(platform, entity):
    if platform in ("binary_sensor", "remote", "switch"):
        return ["on", "off"]
    return getattr(entity, "options", None) or []


async def test_entity_texts(entities):
    wanted = set()
    for platform, entity in entities:
        own = platform, entity.translation_key
        if platform == "media_player":  # it bears the device's name
            source = *own, "state_attributes", "source"
            wanted.add((*source, "name"))
            wanted |= {(*source, "state", slug) for slug in entity.source_list}
        elif platform != "remote":  # and so does this
            wanted.add((*own, "name"))
        if platform == "event":
            types = *own, "state_attributes", "event_type", "state"
            wanted |= {(*types, slug) for slug in entity.event_types}
        elif platform in ("select", "sensor"):
            wanted |= {(*own, "state", slug) for slug in states_of(platform, entity)}
    assert paths(EN["entity"]) == wanted


async def test_entity_icons(entities):
    wanted, allowed = set(), set()
    for platform, entity in entities:
        if entity.device_class in (None, "enum"):  # other classes bring their own
            own = platform, entity.translation_key
            wanted.add((*own, "default"))
            allowed |= {(*own, "state", slug) for slug in states_of(platform, entity)}
    assert paths(ICONS["entity"]) - allowed == wanted
    icons = leaves(ICONS).values()
    assert [i for i in icons if not re.fullmatch(r"mdi:[a-z0-9-]+", i)] == []


async def test_every_row_is_the_entity_that_the_reference_promises(entities):
    assert {(p, e.setting.key) for p, e in entities if hasattr(e, "setting")} == {
        (settings_reference.PLATFORMS[type(setting)], key)
        for brand in BRANDS.values()
        for profile in brand.profiles.values()
        for key, setting in profile.settings.items()
        if setting.tier is not Tier.INSTALLER
    }


@pytest.fixture
async def screens(hass, enable_custom_integrations):
    """Every screen of the flows, for every profile, by translation category."""
    hass.config.components.add("usb")  # no port is ever listed or opened
    flows, entries = hass.config_entries.flow, every_entry()
    config, options = [], []

    async def start(*choices):
        shown = await flows.async_init(DOMAIN, context={"source": "user"})
        for choice in choices:
            shown = await flows.async_configure(shown["flow_id"], choice)
        config.append(shown)
        return shown

    for link in (await start())["menu_options"]:
        await start({"next_step_id": link})
    for protocol in BRANDS:
        found = Found(
            protocol=protocol,
            endpoint=NetworkEndpoint("127.0.0.1", 1),
            addressing=Addressing(),
            model=None,
        )
        with patch.object(config_flow, "detect_network", return_value=found):
            busy = await start({"next_step_id": "network"}, {"host": "127.0.0.1"})
            await hass.async_block_till_done()
        config.append(await flows.async_configure(busy["flow_id"]))
    for entry in entries:
        entry.add_to_hass(hass)
        options.append(await hass.config_entries.options.async_init(entry.entry_id))
    config.append(await entries[0].start_reconfigure_flow(hass))
    return {"config": config, "options": options}


def fields_of(screen):
    schema = screen.get("data_schema") if screen["type"] == "form" else None
    return {str(name): field for name, field in schema.schema.items()} if schema else {}


def texts_of(screen):
    """Return the paths of the texts that a screen needs."""
    if screen["type"] == "progress":
        return {("progress", screen["progress_action"])}
    wanted = {("title",)}
    for option in screen.get("menu_options", ()):
        wanted |= {("menu_options", option), ("menu_option_descriptions", option)}
    for name, field in fields_of(screen).items():
        if isinstance(field, section):
            wanted |= {("sections", name, "name"), ("sections", name, "description")}
            wanted |= {("sections", name, "data", str(f)) for f in field.schema.schema}
        else:
            wanted |= {("data", name), ("data_description", name)}
    return {("step", screen["step_id"], *path) for path in wanted}


@pytest.mark.parametrize("flow", ["config", "options"])
async def test_flow_texts(screens, flow):
    wanted, given = set(), {}
    for screen in screens[flow]:
        wanted |= texts_of(screen)
        if screen["type"] != "progress":
            given[screen["step_id"]] = set(screen["description_placeholders"] or ())
    optional = {("step", step, "description") for step in given}
    texts = {kind: EN[flow][kind] for kind in EN[flow].keys() - {"error", "abort"}}
    assert paths(texts) - optional == wanted
    assert placeholders_by_key(texts["step"]) == given


async def test_selector_texts(screens):
    fields = [
        field
        for screen in (*screens["config"], *screens["options"])
        for field in fields_of(screen).values()
    ]
    fields += [v for f in fields if isinstance(f, probatio.All) for v in f.validators]
    fields += [
        selector(field["selector"])
        for action in ACTIONS.values()
        for field in action["fields"].values()
    ]
    assert paths(EN["selector"]) == {
        (field.config["translation_key"], "options", option)
        for field in fields
        if isinstance(field, SelectSelector)
        for option in field.config["options"]
    }


def causes_in(*files):
    """Return the details of each cause that the files raise by name."""
    details = defaultdict(set)
    for kind in vars(errors).values():
        if isinstance(kind, type) and issubclass(kind, errors.ProjectorError):
            for call in calls(kind.__name__, *files):
                for cause in causes_of(call, kind, files):
                    details[cause].add(frozenset(k.arg for k in call.keywords))
    # One text must serve every place that raises the cause.
    assert {cause for cause, kinds in details.items() if len(kinds) > 1} == set()
    return {cause: set(*kinds) for cause, kinds in details.items()}


def causes_of(call, kind, files):
    match call.args:
        case []:
            return [kind.cause]
        case [ast.Constant(cause)]:
            return [cause]
        case [ast.Attribute(ast.Name(other), "cause")] if hasattr(errors, other):
            return [getattr(errors, other).cause]
        case [ast.Name(parameter)]:  # a helper that its callers tell the cause
            functions = nodes(ast.FunctionDef, *files)
            helper = next(f for f in functions if call in ast.walk(f))
            index = [argument.arg for argument in helper.args.args].index(parameter)
            return [use.args[index].value for use in calls(helper.name, *files)]
    pytest.fail(f"Cannot tell the cause of {ast.unparse(call)}")


def test_exception_texts():
    own = {
        kind.cause: set() for kind in vars(errors).values() if hasattr(kind, "cause")
    }
    causes = own | causes_in(*CLIENT, *LAYER)
    assert paths(EN["exceptions"]) == {(cause, "message") for cause in causes}
    assert placeholders_by_key(EN["exceptions"]) == {
        cause: {"setting", *details} for cause, details in causes.items()
    }


def test_config_flow_errors_and_aborts():
    flow = FOLDER / "config_flow.py"
    wanted = causes_in(FOLDER / "client/link.py", FOLDER / "client/detect.py")
    # Detection passes on a lost connection, and the flow words silence by link.
    wanted[errors.ConnectionLostError.cause] = set()
    for link in EN["config"]["step"]["user"]["menu_options"]:
        wanted[f"no_answer_{link}"] = set()
    for call in calls("_form", flow):
        wanted |= {error.value: set() for given in call.args for error in given.values}
    assert placeholders_by_key(EN["config"]["error"]) == wanted

    aborts = {keyword(call, "reason").value for call in calls("async_abort", flow)}
    if calls("async_update_reload_and_abort", flow):
        aborts.add("reconfigure_successful")
    assert placeholders_by_key(EN["config"]["abort"]) == {a: set() for a in aborts}


def test_options_flow_errors():
    wanted = {}
    for node in parse(FOLDER / "options_flow.py"):
        match node:
            case ast.Assign([ast.Subscript(ast.Name("errors"))], ast.Constant(error)):
                wanted[error] = set()
            case ast.Return(ast.Tuple([ast.Constant(error), ast.Name(placeholder)])):
                wanted[error] = {placeholder}
    assert placeholders_by_key(EN["options"]["error"]) == wanted


def test_issue_texts():
    wanted = {}
    for file in LAYER:
        for call in calls("async_create_issue", file):
            module = import_module(f"custom_components.{DOMAIN}.{file.stem}")
            issue = getattr(module, keyword(call, "translation_key").id)
            given = keyword(call, "translation_placeholders")
            wanted[issue] = {name.value for name in given.keys}
    assert placeholders_by_key(EN["issues"]) == wanted
    assert paths(EN["issues"]) == {
        (issue, text) for issue in wanted for text in ("title", "description")
    }


def test_actions_match_their_schemas():
    with patch.object(services, "async_register_platform_entity_service") as register:
        services.async_setup_services(None)
    schemas = {call.args[2]: call.kwargs["schema"] for call in register.call_args_list}
    assert {name: set(action["fields"]) for name, action in ACTIONS.items()} == {
        name: set(map(str, schema)) for name, schema in schemas.items()
    }
    for name, schema in schemas.items():
        assert ACTIONS[name]["target"]["entity"]["integration"] == DOMAIN
        for field in schema:
            if isinstance(field, probatio.Required):
                assert ACTIONS[name]["fields"][str(field)].get("required"), field


def test_action_texts_and_icons():
    named = [(name,) for name in ACTIONS]
    named += [(name, "fields", f) for name in ACTIONS for f in ACTIONS[name]["fields"]]
    assert paths(EN["services"]) == {
        (*path, text) for path in named for text in ("name", "description")
    }
    assert paths(ICONS["services"]) == {(name, "service") for name in ACTIONS}


def test_every_offered_reset_exists():
    offered = ACTIONS["reset"]["fields"]["what"]["selector"]["select"]["options"]
    profiles = [p for brand in BRANDS.values() for p in brand.profiles.values()]
    assert set(offered) <= {reset for p in profiles for reset in p.resets}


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


@pytest.mark.parametrize("file", LAYER, ids=lambda file: file.stem)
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
