"""The texts of flows, errors, issues and actions match the code, both ways."""

import ast
from collections import defaultdict
from dataclasses import replace
from importlib import import_module
from ipaddress import IPv4Network
from unittest.mock import Mock, patch

from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import SelectSelector, selector
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
import probatio
import pytest

from custom_components.projector_control import own_rows, services
from custom_components.projector_control.client import (
    BRANDS,
    Addressing,
    Found,
    NetworkEndpoint,
    Target,
    diagnose,
)
from custom_components.projector_control.client.detect.diagnosis import ADVICE
from custom_components.projector_control.client.detect.hearing import Heard
from custom_components.projector_control.client.vocabulary import errors
from custom_components.projector_control.const import DOMAIN
from custom_components.projector_control.flow import detection, discovery
from custom_components.projector_control.network import search
from custom_components.projector_control.permissions import NeedsAdminError

from .files import (
    ACTIONS,
    CLIENT,
    EN,
    FOLDER,
    ICONS,
    LAYER,
    ROOT,
    calls,
    every_entry,
    keyword,
    nodes,
    paths,
    placeholders_by_key,
)

LOOPBACK = IPv4Network("127.0.0.1/32")


def found(protocol, **more):
    endpoint = NetworkEndpoint("127.0.0.1", 2)
    return Found(endpoint, protocol, Addressing(), None, **more)


def untailored(brand):
    """Return the brand as if a unit had every input that one can list."""
    profiles = {name: replace(it, tailor=None) for name, it in brand.profiles.items()}
    return replace(brand, profiles=profiles)


@pytest.fixture
async def screens(hass, enable_custom_integrations):
    """Every screen of the flows, for every profile, by translation category."""
    hass.config.components.add("usb")  # no port is ever listed or opened
    flows, entries = hass.config_entries.flow, every_entry()
    config, options = [], []

    async def walk(*choices, source="user", data=None):
        shown = await flows.async_init(DOMAIN, context={"source": source}, data=data)
        for choice in choices:
            shown = await flows.async_configure(shown["flow_id"], choice)
        config.append(shown)
        if shown["type"] == "progress":
            await hass.async_block_till_done()
            config.append(await flows.async_configure(shown["flow_id"]))

    async def detect(find):
        with patch.object(detection, "detect_network", return_value=find):
            await walk({"next_step_id": "network"}, {"host": "127.0.0.1", "port": 2})

    await walk()
    for link in ("serial", "network"):
        await walk({"next_step_id": link})
    choosy = [slug for slug, brand in BRANDS.items() if len(brand.profiles) > 1]
    for protocol in choosy:
        await detect(found(protocol))
    chosen = {"model": BRANDS[choosy[0]].default_model}
    first = next(it for it in config if it.get("step_id") == "model")
    config.append(await flows.async_configure(first["flow_id"], chosen))
    one = found(choosy[0])
    await detect(found(choosy[1], lookalikes=(one,)))
    await detect(found(choosy[1], needs_password=True))
    await detect(found(choosy[1], stands_in_for=choosy[0]))
    with (
        patch.object(search, "async_area", return_value=search.Area([LOOPBACK], [])),
        patch.object(search, "async_search", return_value={"127.0.0.1": one}),
        patch.object(discovery, "detect_own_ports", return_value=one),
    ):
        await walk({"next_step_id": "search"})
        await walk(source="dhcp", data=DhcpServiceInfo("127.0.0.1", "", "000b14005307"))
    with patch.dict(BRANDS, {slug: untailored(it) for slug, it in BRANDS.items()}):
        for entry in entries:
            entry.add_to_hass(hass)
            options.append(await hass.config_entries.options.async_init(entry.entry_id))
    await detect(one)  # on a host that now has entries
    config.append(await entries[0].start_reconfigure_flow(hass))
    config.append(await entries[1].start_reauth_flow(hass))
    locked = next(it for it in entries if BRANDS[it.data["protocol"]].addressable)
    hass.config_entries.async_update_entry(locked, options={"pin": "1234"})
    shown = await locked.start_reconfigure_flow(hass)
    with patch.object(
        detection, "detect_network", return_value=found(locked.data["protocol"])
    ):
        for choice in (
            {"next_step_id": "network"},
            {"host": "127.0.0.1", "port": 2},
            None,
            {},
        ):
            shown = await flows.async_configure(shown["flow_id"], choice)
            await hass.async_block_till_done()
    config.append(shown)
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
            # A field for each option or select is explained once, by its section.
            is_list = name != "advanced"
            wanted |= {
                ("sections", name, kind, str(inner))
                for kind in (["data"] if is_list else ["data", "data_description"])
                for inner in field.schema.schema
            }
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
    if flow == "options":  # this section shows once a unit has reported a new code
        names = ("code_names", "name"), ("code_names", "description")
        wanted |= {("step", "init", "sections", *path) for path in names}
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
    # key_lists.py offers these in place of the few in services.yaml.
    profiles = [it for brand in BRANDS.values() for it in brand.profiles.values()]
    resets = {("reset", "options", what) for it in profiles for what in it.resets}
    rows = {
        (place, "fields", name, text)
        for place, names in own_rows.FIELDS.items()
        for name in names
        for text in ("name", "description")
    }
    assert paths(EN["selector"]) == resets | rows | {
        (field.config["translation_key"], "options", option)
        for field in fields
        if isinstance(field, SelectSelector) and "translation_key" in field.config
        for option in field.config["options"]
    }


def causes_in(*files, kinds=None):
    """Return the details of each cause that the files raise by name."""
    details = defaultdict(set)
    for kind in kinds or vars(errors).values():
        if isinstance(kind, type) and issubclass(kind, errors.ProjectorError):
            for call in calls(kind.__name__, *files):
                for cause in causes_of(call, kind, files):
                    details[cause].add(frozenset(k.arg for k in call.keywords))
    # One text must serve every place that raises the cause.
    assert {cause for cause, forms in details.items() if len(forms) > 1} == set()
    return {cause: set(*forms) for cause, forms in details.items()}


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
    causes = own | causes_in(*CLIENT, *LAYER) | {NeedsAdminError.cause: set()}
    causes["nothing_to_choose"] = set()  # in place of an empty list of options
    causes["refused"].add("hint")
    wanted = {cause: {"projector", "subject", *it} for cause, it in causes.items()}
    wanted["invalid_name"].remove("subject")  # which may be that very name
    for call in calls("ConfigEntryError", FOLDER / "loadable.py"):
        given = keyword(call, "translation_placeholders").keys
        wanted[keyword(call, "translation_key").value] = {it.value for it in given}
    assert paths(EN["exceptions"]) == {(cause, "message") for cause in wanted}
    # A text may show a detail by its name on the screen.
    assert {
        cause: {name.removesuffix("_name") for name in names}
        for cause, names in placeholders_by_key(EN["exceptions"]).items()
    } == wanted


def test_config_flow_errors_and_aborts():
    flow = [FOLDER / "config_flow.py", *(FOLDER / "flow").glob("*.py")]
    flow = [file for file in flow if not file.name.startswith("option")]
    detecting = (FOLDER / "client/detect").glob("*.py")
    # Opening a link can fail in the engine, or in a brand's greeting.
    wanted = causes_in(*CLIENT, kinds=[errors.LinkError])
    wanted |= causes_in(*detecting, kinds=[errors.InvalidInputError])
    passed_on = errors.ConnectionLostError.cause, errors.PasswordError.cause
    wanted |= {cause: set() for cause in passed_on}
    for call in calls("Problem", *flow):
        if isinstance(cause := call.args[0], ast.Constant):
            wanted[cause.value] = set()
    wanted["nothing_found"] = {"range", "further"}
    wanted |= {cause: {"advice"} for cause in (*ADVICE, *Heard)}
    for by_link in ADVICE.values():
        wanted |= {f"advice_{it}": set() for it in " ".join(by_link.values()).split()}
    # A diagnosis gives each of its texts the same details.
    details = diagnose(errors.NoReplyError(), Target()).details.keys()
    assert {
        key: names - details if key in ADVICE or key.startswith("advice_") else names
        for key, names in placeholders_by_key(EN["config"]["error"]).items()
    } == wanted

    aborts = {keyword(call, "reason").value for call in calls("async_abort", *flow)}
    aborts |= {"reauth_successful", "reconfigure_successful"}
    assert placeholders_by_key(EN["config"]["abort"]) == {a: set() for a in aborts}


def test_options_flow_errors():
    # What can be wrong under "Source codes". A row is worded by its exception's text.
    causes = causes_in(FOLDER / "client/control/corrections.py")
    wanted = {it: causes[it] for it in causes if it.startswith("code_")}
    for call in calls("Problem", FOLDER / "flow/option_checks.py"):
        match call.args:
            case [_, ast.Constant(error)]:
                wanted[error] = set()
            case [_, ast.Constant(error), ast.Dict(keys)]:
                wanted[error] = {key.value for key in keys}
    wanted["bad_row"] = {"number", "why"}
    wanted["not_saved"] = {"place", "problem"}  # the title, around any of the others
    assert placeholders_by_key(EN["options"]["error"]) == wanted


def test_issue_texts():
    wanted, texts = {}, set()
    for file in LAYER:
        for call in calls("async_create_issue", file):
            module = import_module(
                ".".join(file.relative_to(ROOT).with_suffix("").parts)
            )
            issue = getattr(module, keyword(call, "translation_key").id)
            given = keyword(call, "translation_placeholders")
            wanted[issue] = {name.value for name in given.keys}
            texts.add((issue, "title"))
            if not keyword(call, "is_fixable").value:
                texts.add((issue, "description"))
                continue
            wanted[issue] |= {"place", "other"}
            repairs = FOLDER / "repairs.py"
            for abort in calls("async_abort", repairs):
                texts.add((issue, "fix_flow", "abort", keyword(abort, "reason").value))
            for form in calls("async_show_form", repairs):
                step = issue, "fix_flow", "step", keyword(form, "step_id").value
                texts |= {(*step, "title"), (*step, "description")}
    assert placeholders_by_key(EN["issues"]) == wanted
    assert paths(EN["issues"]) == texts


def test_actions_match_their_schemas():
    hass = Mock()
    with (
        patch.object(services, "async_register_platform_entity_service") as register,
        patch.object(services.cv, "make_entity_service_schema", lambda fields: fields),
    ):
        services.async_setup_services(hass)
    schemas = {call.args[2]: call.kwargs["schema"] for call in register.call_args_list}
    schemas |= {
        it.args[1]: it.args[3] for it in hass.services.async_register.mock_calls
    }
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


@pytest.mark.parametrize(
    ("action", "field", "table"),
    [
        ("get_setting", "key", "settings"),
        ("set_setting", "key", "settings"),
        ("reset", "what", "resets"),
    ],
)
def test_every_offered_key_exists(action, field, table):
    offered = ACTIONS[action]["fields"][field]["selector"]["select"]["options"]
    profiles = [p for brand in BRANDS.values() for p in brand.profiles.values()]
    assert set(offered) <= {key for p in profiles for key in getattr(p, table)}
