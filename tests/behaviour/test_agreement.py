"""The client's tables against the emulator's, which were written apart from them."""

import pytest

from custom_components.projector_control.client import (
    BRANDS,
    Addressing,
    Config,
    NetworkEndpoint,
    Projector,
    ProjectorError,
)
from custom_components.projector_control.client.vocabulary.settings import (
    Action,
    Choice,
    Level,
    Toggle,
)
from projector_emulator import MODELS, TcpPort, create
from tests.rig import PROFILES

# Where the documents allow two readings, and the two tables took different ones.
AMBIGUOUS = {
    "color_temperature_kelvin",  # the second meaning of Optoma's command 36
    ("pjd7820hd", "gamma"),  # "1-8" may or may not count from 0 on the wire
    ("list_2016", "pip_source"),  # 3G-SDI reads 17 or 18
}
# These emulate real units, which lack much of the table. This row is why they exist.
ONLY = {("benq", "th530"): "volume", ("benq", "tk700"): "sharpness"}
ONLY[("acer", "p5515")] = "source"
# The emulator takes these for hazards, as they cut the link.
HARMFUL = {("benq", "standby_lan", False)}


def test_every_profile_has_an_emulator():
    assert [(b, m) for b, m in PROFILES if m not in MODELS[b]] == []


def connect(port, brand, model):
    return Projector(
        Config(
            endpoint=NetworkEndpoint(port.host, port.port),
            protocol=brand,
            model=model,
            addressing=Addressing(pin="1234"),
        )
    )


def values_of(setting):
    match setting:
        case Toggle():
            return [True, False]
        case Choice():
            # No document says what some options read back as.
            return [
                o for o in setting.options if not setting.read or setting.codes.get(o)
            ]
        case Level(write=None):
            return [(setting.minimum + setting.maximum) // 2 - 3]
        case Level(doubtful=True, minimum=-50, maximum=1000):
            return [0, 50]  # Optoma prints two ranges, and both have these
        case Level():
            return [setting.minimum, setting.maximum]
        case Action():
            return [None]
    return []


def agrees(brand, setting, value, shown):
    if isinstance(setting, Level) and isinstance(shown, int):
        return abs(shown - value) <= setting.tolerance
    # An Epson profile serves several products, and each refuses what it lacks.
    return shown == value or (brand == "epson" and shown in ("refused", "needs_mode"))


async def test_the_client_presses_a_key_by_itself(clock):
    unit = create("viewsonic", "generic", power="on")
    async with TcpPort(unit) as port:
        projector = connect(port, "viewsonic", "generic")
        await projector.press("menu")
        await projector.close()
    assert [it.kind for it in unit.log].count("key") == 1


# No one Sony has its whole table, so test_sony.py goes through several.
@pytest.mark.parametrize(("brand", "model"), [it for it in PROFILES if it[0] != "sony"])
async def test_every_value_is_accepted_and_read_back(clock, brand, model):
    unit = create(brand, model, power="on", refuse_unchanged=False)
    async with TcpPort(unit) as port:
        projector = connect(port, brand, model)
        await projector.poll((), 5)
        disagreements = []
        for key, setting in projector.profile.settings.items():
            if AMBIGUOUS & {key, (model, key)}:
                continue
            if ONLY.get((brand, model), key) != key:
                continue
            if key == "resync":
                unit.settings["source"] = "vga_1"  # it needs an analog signal
            for value in values_of(setting):
                if (brand, key, value) in HARMFUL:
                    continue
                try:
                    await projector.set(key, value)
                    shown = projector.knowledge.values.get(key)
                except ProjectorError as error:
                    shown = error.cause
                if not agrees(brand, setting, value, shown):
                    disagreements.append((key, value, shown))
        await projector.close()
    assert disagreements == []
    assert unit.hazards == []


@pytest.mark.parametrize(("brand", "model"), PROFILES)
async def test_every_fallback_agrees_with_its_row(clock, monkeypatch, brand, model):
    settings = BRANDS[brand].profiles[model].settings
    unit = create(brand, model, power="on", refuse_unchanged=False)
    async with TcpPort(unit) as port:
        projector = connect(port, brand, model)
        await projector.poll((), 5)

        async def by(row, action, *value):
            with monkeypatch.context() as patch:
                patch.setitem(settings, row.key, row)
                return await action(row.key, *value)

        for key, row in dict(settings).items():
            for fallback in row.fallbacks:
                # A firmware may be cut short, and a unit has only one sharpness.
                if fallback.read and key not in ("firmware", "sharpness"):
                    found = await by(fallback, projector.get)
                    assert found == await by(row, projector.get), key
                for value in values_of(fallback) if isinstance(row, Toggle) else ():
                    await by(fallback, projector.set, value)
                    assert await by(row, projector.get) == value, key
        await projector.close()
    assert unit.hazards == []
