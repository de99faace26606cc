"""What detection sends, where and in which order. It follows from the brands' tables.

Each visit to a rate or port asks the probes that others could harm first, then the
text probes, then the binary ones, which leave the unit in the middle of a line.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import chain, zip_longest

from ..vocabulary.endpoints import Endpoint, NetworkEndpoint, SerialEndpoint
from ..vocabulary.profile import Brand, Probe

# A slow unit gets this many times its probe's usual wait.
_PATIENCE = 3
_SLOW_ANSWER = 1.2
# For a leading probe at an unlikely rate, where it has had its full wait before.
_BRIEF_WAIT = 0.25

type Brands = Mapping[str, Brand]


@dataclass(frozen=True)
class Ask:
    """Send one probe, and wait for its answer."""

    endpoint: Endpoint
    protocol: str
    probe: Probe
    wait: float


@dataclass(frozen=True)
class Greet:
    """Make a new connection, and try these protocols' greetings on it in turn."""

    endpoint: NetworkEndpoint
    protocols: tuple[str, ...]
    wait: float


type Attempt = Ask | Greet


def on_serial(device: str, baudrate: int | None, brands: Brands) -> list[Ask]:
    """Go through the factory rates, the other rates, and the factory rates again."""
    brands = _on_a_cable(brands)
    if baudrate:
        return _finished(
            _twice(_visit(SerialEndpoint(device, baudrate), brands)), brands
        )

    def visits(rates_of: Callable[[Brand], tuple[int, ...]]) -> list[list[Ask]]:
        ranked = chain(*zip_longest(*map(rates_of, brands.values())))
        return [
            [
                ask
                for ask in _visit(SerialEndpoint(device, rate), brands)
                if ask.probe.goes_first or rate in rates_of(brands[ask.protocol])
            ]
            for rate in dict.fromkeys(filter(None, ranked))
        ]

    def is_usual(ask: Ask) -> bool:
        return ask.probe is brands[ask.protocol].probes[0]

    factory = visits(lambda brand: brand.usual_rates)
    usual = [list(filter(is_usual, visit)) for visit in factory]
    unusual = [[ask for ask in visit if not is_usual(ask)] for visit in factory]
    first_round = list(chain(*usual, *unusual))
    # A line has gone out at every rate, if there is a probe that goes first.
    a_line_leads = any(ask.probe.goes_first for ask in first_round)
    at_other_rates = [
        ask
        for ask in chain(*visits(lambda brand: brand.other_rates))
        if ask not in first_round
        and not (a_line_leads and brands[ask.protocol].answers_any_line)
    ]

    def again(ask: Ask) -> Ask:
        assert isinstance(ask.endpoint, SerialEndpoint)
        is_likely = ask.endpoint.baudrate in brands[ask.protocol].usual_rates
        return ask if is_likely else replace(ask, wait=_BRIEF_WAIT)

    # Time may run out in the last round, and a sleeping unit has only this chance.
    usual.sort(key=lambda visit: not any(ask.probe.wake_time for ask in visit))
    return _finished(
        [
            *first_round,
            *sorted(at_other_rates, key=lambda ask: not is_usual(ask)),
            *(again(ask) for visit in usual + unusual for ask in _lingering(visit)),
        ],
        brands,
    )


def on_own_port(endpoint: NetworkEndpoint, slug: str, brand: Brand) -> list[Attempt]:
    """Speak only this brand's protocol, and repeat its usual probe."""
    asks = _visit(endpoint, _on_a_cable({slug: brand}))
    return [*greetings(endpoint, {slug: brand}), *asks, *asks[:1]]


def on_any_port(endpoint: NetworkEndpoint, brands: Brands) -> list[Attempt]:
    """Try the brand whose port it is, then the greetings, then a serial gateway."""
    own: list[Attempt] = []
    for slug, brand in brands.items():
        if brand.port == endpoint.port:
            own = on_own_port(endpoint, slug, brand)
    if own and len(brands) == 1:
        return own
    gateway = _twice(_visit(endpoint, _on_a_cable(brands)))
    # On a brand's own port, a gateway is too unlikely to wait for a sleeping unit.
    gateway = _finished(gateway, brands, waits_for_sleepers=not own)
    return [*own, *greetings(endpoint, brands), *gateway]


def greetings(endpoint: Endpoint, brands: Brands) -> list[Greet]:
    """Return the one attempt that tries every greeting, if any brand has one."""
    waits = {slug: it.greeting_wait for slug, it in brands.items() if it.greeting}
    if not waits or not isinstance(endpoint, NetworkEndpoint):
        return []
    return [Greet(endpoint, tuple(waits), sum(waits.values()))]


def probes_of(endpoint: Endpoint, brand: Brand) -> Iterable[Probe]:
    """Return those of a brand's probes that suit the link."""
    network = isinstance(endpoint, NetworkEndpoint)
    return (probe for probe in brand.probes if network or not probe.network_only)


def _on_a_cable(brands: Brands) -> Brands:
    return {slug: brand for slug, brand in brands.items() if brand.usual_rates}


def _visit(endpoint: Endpoint, brands: Brands) -> list[Ask]:
    """Order the brands' probes, the usual ones first, and send no bytes twice."""
    ranked = sorted(
        (
            (variant, slug, probe)
            for slug, brand in brands.items()
            for variant, probe in enumerate(probes_of(endpoint, brand))
        ),
        key=lambda it: (bool(it[0]), not it[2].goes_first, not it[2].preamble),
    )
    # One brand alone has the time, and its probes must not overlap.
    patience = _PATIENCE if len(brands) == 1 else 1
    asks: dict[bytes, Ask] = {}
    for _, slug, probe in ranked:
        body = brands[slug].codec(probe.addressing).prepare(probe.request).body
        line = brands[slug].framed(endpoint)
        asks.setdefault(body, Ask(line, slug, probe, probe.wait * patience))
    return list(asks.values())


def _lingering(visit: list[Ask]) -> list[Ask]:
    """Stay longer at the end, where a slow answer to any of the probes is heard."""
    return visit[:-1] + [_patient(ask) for ask in visit[-1:]]


def _patient(ask: Ask) -> Ask:
    return replace(ask, wait=max(ask.probe.wait * _PATIENCE, _SLOW_ANSWER))


def _twice(visit: list[Ask]) -> list[Ask]:
    return visit + _lingering(visit)


def _finished(
    asks: list[Ask], brands: Brands, *, waits_for_sleepers: bool = True
) -> list[Ask]:
    """Let the brands that answer any line share one turn, so that none adds time.

    The last of them takes it. Its probe draws the others' telltales, so that their
    own probes are only a last resort.
    """
    sharing = [slug for slug, brand in brands.items() if brand.answers_any_line]
    last_resort = [ask for ask in asks if ask.protocol in sharing[:-1]]
    usual = [ask for ask in asks if ask not in last_resort]
    return [*(_for_sleepers(usual) if waits_for_sleepers else usual), *last_resort[:1]]


def _for_sleepers(asks: list[Ask]) -> list[Ask]:
    """Go on repeating a probe that only wakes its unit, until that must be awake."""
    for first in [ask for ask in asks if ask.probe.wake_time][:1]:
        while _seconds_between(asks, first.probe) <= first.probe.wake_time:
            asks = [*asks, _patient(first)]
    return asks


def _seconds_between(asks: list[Ask], probe: Probe) -> float:
    """Return the time from a probe's first sending to its last."""
    places = [place for place, ask in enumerate(asks) if ask.probe is probe]
    return sum(ask.wait for ask in asks[places[0] : places[-1]])
