"""Turn a seed into a history. Nothing here depends on what the history then does."""

from dataclasses import dataclass
from itertools import pairwise
from math import inf
from random import Random

from custom_components.projector_control.client import BRANDS
from projector_emulator import create

from .units import MODELS, PIN, Model

DEFAULT_POLL = 5
# None disables polling.
_POLL_INTERVALS = (DEFAULT_POLL,) * 5 + (30, 30, 120, 300, None)

# Seconds after a step, around which the real figure is drawn. None waits for the calls.
_PAUSES = (None,) * 7 + (0, 0, 0.1, 0.6, 0.6, 1.5, 3, 3, 8, 8, 15, 25, 33, 45, 70, 130)
_SHORT_PAUSES, _LONG_PAUSE = (0, 0.05, 0.2, 0.6, 0.6, 1.2, 3), 320
_LEVELS = (0.2, 0.3, 0.4, 0.6)
_WAKERS = (None,) * 5 + ("socket", "socket", "toggle", "discrete")
# The manual promises nothing of a reply that is later than this.
_LATEST_REPLY = 7.4
_SPOILED = ("cut", "corrupt", "double", "junk", "echo", "split")
_FAULTS = (
    "lose",
    "ignore",
    "late",
    "stall",
    "pretend",
    "not understood",
) * 2 + _SPOILED
_AIMS = (None, None, None, "power_query", "power_on", "power_off", "write", "read")
_DAMAGED = ("power", "source", "volume", "mute", "lamp_hours", "signal_present")

# Each kind of step with its weight. A history draws from the first one or more tables,
# so that many have a sound line, where no failure can be excused.
_AT_HOME = {
    "turn_on": 10,
    "turn_off": 10,
    "source": 6,
    "scene": 4,
    "mute": 3,
    "blank": 2,
    "power_key": 1,
    "volume": 3,
    "step": 3,
    "read": 1,
    "cancel": 2,
    "wait": 1,
    "reload": 2,
    "restart": 2,
}
_AT_THE_PROJECTOR = {
    "remote_power": 10,
    "remote_setting": 3,
    "signal_loss": 4,
    "alarm": 2,
    "dip": 3,
    "socket_off": 2,
}
_ON_THE_LINE = {
    "fault": 9,
    "damage": 6,
    "down": 4,
    "outage": 3,
    "cable": 3,
    "drop": 2,
    "deaf": 2,
}
_MIXES = (
    _AT_HOME,
    _AT_HOME | _AT_THE_PROJECTOR,
    _AT_HOME | _AT_THE_PROJECTOR,
    _AT_HOME | _ON_THE_LINE,
    _AT_HOME | _AT_THE_PROJECTOR | _ON_THE_LINE,
)
_SETTINGS = ("source", "mute", "blank", "volume", "step", "read", "power_key")
_CALLS = ("turn_on", "turn_off", "turn_off", "source", "scene")
# Half of the time, a step is followed by one that is likely to clash with it.
_SEQUELS = {
    "turn_on": ("turn_off", "source", "cancel", "reload", "dip", "fault", "drop"),
    "turn_off": ("turn_on", "scene", "cancel", "reload", "remote_power", "deaf"),
    "source": ("source", "cancel", "turn_off"),
    "mute": ("mute",),
    "blank": ("reload", "down", "turn_off"),
    "power_key": ("turn_on",),
    "signal_loss": ("source", "scene", "restart"),
    "alarm": ("reload", "restart", "alarm"),
    "volume": ("volume", "step", "cancel"),
    "step": ("volume", "step"),
    "remote_power": (*_CALLS, "remote_power", "reload"),
    "remote_setting": _SETTINGS,
    **dict.fromkeys(("dip", "reload", "restart", *_ON_THE_LINE), _CALLS),
    "fault": (*_CALLS, "power_key"),
    "damage": ("volume", "source", "mute", "wait", "wait"),
}
_LEAVES_LIT = {
    **dict.fromkeys(("turn_on", "scene"), True),
    **dict.fromkeys(("turn_off", "power_key", "dip", "socket_off"), False),
}


@dataclass(frozen=True)
class Step:
    """Something that happens, which is a method of `Player`, and the pause after it."""

    kind: str
    args: tuple = ()
    pause: float | None = None

    def __str__(self):
        then = "let the calls end" if self.pause is None else f"wait {self.pause} s"
        return f"{self.kind}({', '.join(map(str, self.args))}), {then}"


@dataclass(frozen=True)
class History:
    """A set-up, and what then happens to it."""

    seed: int
    model: Model
    link: str
    steps: tuple[Step, ...]
    traits: dict
    options: dict
    power: str = "on"  # or "off", or "cold" on a socket that is off
    waker: str | None = None
    # "learned" from an evening with this projector, that but "damaged", or "none".
    stores: str = "learned"
    polls: bool = True
    has_triggers: bool = True  # automations use the integration's own triggers

    @property
    def poll_interval(self):
        return self.options["poll_interval"] if self.polls else inf

    @property
    def has_wrong_pin(self):
        return self.options.get("pin") != self.traits.get("pin")


def plan(seed):
    """Return the history of a seed."""
    random = Random(seed)
    brand = random.choice(sorted(BRANDS))
    model = random.choice([model for model in MODELS if model.brand == brand])
    link, waker = random.choice(model.links), random.choice(_WAKERS)
    traits = dict(model.traits)
    for quirk in random.sample(model.quirks, random.choice((0, 1, 1, 2))):
        traits |= quirk
    if waker in ("toggle", "discrete") and link == "network" and random.random() < 0.5:
        # Its network sleeps soon after it has cooled.
        cooling = create(brand, model.name, **traits).traits.cool_down
        traits["lan_closes_in_standby"] = cooling + 5
    interval = random.choice(_POLL_INTERVALS)
    options = {"poll_interval": interval or DEFAULT_POLL}
    if waker == "socket" and random.random() < 0.6:
        options["socket_off_after"] = 2
    if brand == "optoma" and random.random() < 0.3:
        traits["pin"], options["pin"] = PIN, random.choice((PIN, "9999", "9999"))
    power = random.choice(("on", "on", "off", "cold" if waker == "socket" else "off"))

    weights = _possible(random.choice(_MIXES), model, link, waker)
    steps = tuple(_steps(random, weights, power == "on"))
    if "socket_off_after" in options:
        steps += tuple(_after_hours(random))
    stores = random.choices(("learned", "damaged", "none"), (17, 1, 2))[0]
    return History(
        *(seed, model, link, steps, traits, options, power, waker, stores),
        polls=interval is not None,
        has_triggers=random.random() < 0.7,
    )


def _possible(weights, model, link, waker):
    """Return the weights of the steps that this set-up allows."""
    needs = {
        "socket_off": waker == "socket",
        "power_key": model.has_power_key,
        "cable": link != "network",
        **dict.fromkeys(("outage", "drop", "deaf"), link != "serial"),
    }
    return {kind: it for kind, it in weights.items() if needs.get(kind, True)}


def _steps(random, weights, lit):
    """Yield steps. `lit` guesses at the power, so that few settings meet a standby."""
    kinds, count = [], random.randint(5, 12)
    while len(kinds) < count:
        sequels = (
            [k for k in _SEQUELS.get(kinds[-1], ()) if k in weights] if kinds else []
        )
        if sequels and random.random() < 0.5:
            kind = random.choice(sequels)
        else:
            (kind,) = random.choices(list(weights), list(weights.values()))
        if kind in (*_SETTINGS, "damage") and not lit and random.random() < 0.85:
            continue
        lit = _LEAVES_LIT.get(kind, lit != (kind == "remote_power"))
        kinds.append(kind)
    for kind, following in pairwise([*kinds, None]):
        pause = _LONG_PAUSE if random.random() < 0.01 else random.choice(_PAUSES)
        soon = following == "cancel" or {kind, following} <= set(_SETTINGS)
        if soon and random.random() < 0.7:
            pause = random.choice(_SHORT_PAUSES)
        pause = pause and round(pause * random.uniform(0.8, 1.2), 2)
        yield Step(kind, _arguments(random, kind), pause)


def _after_hours(random):
    """Yield an end in which the socket's timer runs, and may meet a short visit."""
    yield Step("turn_off")
    yield Step("wait", (), random.randint(20, 200))
    for _ in range(random.choice((0, 1, 2, 2))):
        yield Step("remote_power", (), random.randint(25, 70))
    yield Step("wait", (), 200)


def _arguments(random, kind):
    either = random.random() < 0.5
    fault = random.choice(_FAULTS)
    delay = round(random.uniform(0.5, 3 if fault == "stall" else _LATEST_REPLY), 1)
    times = random.choice((1, 2, 9) if fault == "pretend" else (1, 1, 2, 3))
    outage = (random.choice((2, 2, 8, 8, 14, 14, 25, 25, 60, 60, 150, 400)),)
    return {
        "source": (int(either),),
        "scene": (int(either), random.choice(("on first", "source first"))),
        "mute": (either,),
        "blank": (random.random() < 0.8,),
        "volume": (random.choice(_LEVELS),),
        "step": (1 if either else -1,),
        "read": (random.choice(("source", "volume", "brightness")),),
        "restart": (random.choice((2, 10, 40, 200)),),
        "remote_setting": (
            random.choice(("source", "source", "mute", "blank", "volume")),
        ),
        "signal_loss": (random.choice((3, 15, 60, 400)),),
        "damage": (
            random.choice(("flip", "digit", "unknown")),
            random.choice(_DAMAGED),
            random.randrange(1000),
        ),
        "dip": (random.choice((0.5, 3, 3, 30)),),
        "fault": (fault, times, random.choice(_AIMS), delay),
        "down": outage,
        "outage": outage,
        "cable": outage,
    }.get(kind, ())
