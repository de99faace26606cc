"""The manual's examples run, its links lead somewhere, and its lists are true."""

from importlib.util import find_spec
from itertools import chain
from pathlib import Path
import re

from homeassistant.components.automation.config import async_validate_config_item
from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script, async_validate_actions_config
from homeassistant.setup import async_setup_component
from homeassistant.util import slugify
from homeassistant.util.yaml import load_yaml, parse_yaml
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.projector_control.client import BRANDS
from projector_emulator import MODELS
from projector_emulator.cli import _parser
from projector_emulator.demo.dashboard import direction_pad
from tests.facts import EVERY_BRAND, brands_with

ROOT = Path(__file__).parents[1]
INTEGRATION = ROOT / "custom_components/projector_control"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {
    f"{page.stem}-{number}": text
    for page in PAGES
    for number, text in enumerate(
        re.findall(r"```ya?ml\n(.*?)```", page.read_text(), re.DOTALL), 1
    )
}
CARDS = [text for text in EXAMPLES.values() if text.startswith("type:")]
SCRIPTS = {name: text for name, text in EXAMPLES.items() if text not in CARDS}


def section(page, heading):
    text = (ROOT / "docs" / page).read_text()
    return text.split(f"\n## {heading}\n")[1].split("\n## ")[0]


def rows(text):
    """Return the cells of a table, without its head."""
    lines = [line for line in text.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line[1:-1].split("|")] for line in lines[2:]]


def names(text):
    return re.findall(r"`(\w+)`", text)


def test_there_are_examples():
    assert {"README-1", "automations-1", "entities-1"} < SCRIPTS.keys()


@pytest.mark.parametrize("text", SCRIPTS.values(), ids=SCRIPTS)
async def test_an_example_is_valid_and_runs(hass, add, text):
    # The examples of the automations page promise to work from standby.
    rig = await add(
        "optoma", power="off" if "hdmi_2" in text or "HDMI 2" in text else "on"
    )
    for domain in ("homeassistant", "persistent_notification", "scene"):
        assert await async_setup_component(hass, domain, {})
    for domain, action in (("cover", "close_cover"), ("light", "turn_on")):
        async_mock_service(hass, domain, action)
    await hass.async_block_till_done()
    for entity_id in re.findall(r"\b[a-z_]+\.cinema\w*", text):
        assert hass.states.get(entity_id), entity_id

    example = parse_yaml(text)
    if isinstance(example, dict):
        assert await async_validate_config_item(hass, "automation", example)
        example = parse_yaml(text)["actions"]
    actions = await async_validate_actions_config(hass, cv.SCRIPT_SCHEMA(example))
    await Script(hass, actions, "example", "script").async_run(context=Context())

    if "hdmi_2" in text or "HDMI 2" in text:
        assert rig.unit.settings["source"] == "hdmi_2"
    assert rig.unit.hazards == []


@brands_with("has_keys")
async def test_the_direction_pad_is_the_demos_and_its_keys_work(add, brand, model):
    rig = await add(brand, model)
    (card,) = map(parse_yaml, CARDS)
    assert card == direction_pad(rig.entity_id("remote"))
    for button in card["cards"]:
        await rig.call("send_command", "remote", **button["tap_action"]["data"])
    assert len(rig.sent("key", "step", "action")) == len(card["cards"])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [slugify(text, separator="-") for text in headings]


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\(docs/(\w+\.md)", PAGES[0].read_text()))
    assert listed == {page.name for page in PAGES[1:]}


@pytest.mark.parametrize("brand", BRANDS.values(), ids=BRANDS)
def test_each_brand_is_described(brand):
    assert f"(docs/models.md#{brand.name.lower()})" in PAGES[0].read_text()
    if len(brand.profiles) > 1:
        listed = [names(row[0])[0] for row in rows(section("models.md", brand.name))]
        assert sorted(listed) == sorted(brand.profiles)

    def numbers(heading):
        table = rows(section("wiring.md", heading))
        own = [row for row in table if brand.name in row[0].split(", ")]
        cells = [cell for row in own for cell in row]
        return {int(number) for number in re.findall(r"\b\d+\b", " ".join(cells))}

    assert numbers("Network") == {brand.port} - {None}
    assert numbers("Serial") == {*brand.usual_rates, *brand.other_rates}


@pytest.mark.parametrize("brand", BRANDS.values(), ids=BRANDS)
def test_the_example_of_a_command_is_one(brand):
    table = rows(section("options.md", "Commands"))
    (cell,) = (cell for brands, cell in table if brand.name in brands.split(", "))
    assert brand.one_command(cell.split("`")[1])


def test_every_blueprint_and_picture_is_linked():
    text = "".join(page.read_text() for page in PAGES)
    for path in (*ROOT.glob("blueprints/**/*.yaml"), *ROOT.glob("docs/images/*")):
        assert f"{path.parent.name}/{path.name})" in text


def test_every_action_and_trigger_is_described():
    for heading, files in [
        ("Actions", ["services"]),
        ("Triggers and the condition", ["triggers", "conditions"]),
    ]:
        listed = [names(row[0]) for row in rows(section("automations.md", heading))]
        offered = [load_yaml(INTEGRATION / f"{file}.yaml") for file in files]
        # A key that starts with a dot only holds YAML anchors.
        assert set(chain(*listed)) == {it for it in chain(*offered) if it[0] != "."}


def test_the_portable_names_are_on_all_brands_but_those_named():
    def has(profile, keys, options):
        if keys == "remote keys":
            return set(options) <= profile.keys.keys()
        settings = [profile.settings.get(key) for key in names(keys)]
        return all(settings) and all(
            option in setting.options for setting in settings for option in options
        )

    table = rows(section("reference.md", "Names that work on every brand"))
    assert table
    for keys, options, exceptions in table:
        lacking = [
            BRANDS[brand].name
            for brand, profile in EVERY_BRAND
            if not has(BRANDS[brand].profiles[profile], keys, names(options))
        ]
        assert ", ".join(sorted(lacking)) == exceptions, keys


def test_the_emulated_models_that_are_named_exist():
    listed, brand = set(), None
    for first, models, _ in rows(section("emulator.md", "Models")):
        brand = first.strip("`") or brand
        listed |= {(brand, model) for model in names(models)}
    assert listed
    assert listed <= {(brand, model) for brand in MODELS for model in MODELS[brand]}


def test_the_emulators_help_lists_every_model():
    text = _parser().format_help()
    for brand, models in MODELS.items():
        (line,) = re.findall(rf"^  {brand}: (.*)", text, re.MULTILINE)
        assert line.split(", ") == list(models)


def test_the_quality_scale_has_every_rule_and_explains_each_exception():
    ours = load_yaml(INTEGRATION / "quality_scale.yaml")["rules"]
    core = Path(find_spec("homeassistant").origin).parent
    assert (
        ours.keys()
        == load_yaml(core / "components/peblar/quality_scale.yaml")["rules"].keys()
    )
    for rule, verdict in ours.items():
        assert verdict == "done" or verdict["comment"], rule


def test_the_bug_report_requires_the_download():
    fields = load_yaml(ROOT / ".github/ISSUE_TEMPLATE/bug_report.yml")["body"]
    (field,) = (field for field in fields if field.get("id") == "diagnostics")
    assert field["validations"] == {"required": True}
