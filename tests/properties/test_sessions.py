"""Random commands, faults and power changes, against the emulator on a socket."""

import asyncio
from contextlib import ExitStack

from hypothesis import HealthCheck, settings, strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)
import pytest

from custom_components.projector_control.client import (
    Config,
    NetworkEndpoint,
    Projector,
    ProjectorError,
)
from projector_emulator import TcpPort, create
from tests.clock import skipping_clock
from tests.rig import BRANDS, POWER_KINDS

# No two of these share a wire code, so a reply credited to the wrong read shows.
LEVELS = {"volume": [14, 15], "brightness": [41, 42], "contrast": [31, 32]}
VALUES = {**LEVELS, "source": ["hdmi_1", "hdmi_2"]}
FAULTS = st.one_of(
    st.sampled_from(
        ["lose", "ignore", "cut", "corrupt", "double", "junk", "echo", "split"]
    ).map(lambda kind: (kind, {})),
    st.builds(
        lambda delay, blocking: ("late", {"delay": delay, "blocking": blocking}),
        st.floats(0.5, 7.4),
        st.just(False),
    ),
    st.floats(0.5, 3).map(lambda delay: ("late", {"delay": delay, "blocking": True})),
)


class Session(RuleBasedStateMachine):
    """One client, polled as the coordinator polls it, and one emulated unit."""

    def __init__(self, brand, model):
        super().__init__()
        self.loop = asyncio.new_event_loop()
        self.clock = ExitStack()
        self.clock.enter_context(skipping_clock(self.loop))
        self.calls, self.wrong, self.newest, self.offs = [], [], {}, []
        self.run(self.start(brand, model))

    def run(self, coroutine):
        self.loop.run_until_complete(coroutine)

    async def start(self, brand, model):
        ranges = {"volume": (0, 20)}
        self.unit = create(
            brand, model, too_fast="drop", warm_up=12, cool_down=9, ranges=ranges
        )
        self.unit.settings.update({key: values[0] for key, values in VALUES.items()})
        self.unit.on_request = self.check_rule_1
        self.port = TcpPort(self.unit)
        await self.port.start()
        endpoint = NetworkEndpoint(self.port.host, self.port.port)
        self.projector = Projector(
            Config(endpoint=endpoint, protocol=brand, model=model, max_volume=20)
        )
        self.projector.on_change = self.check_values
        self.unseen = False  # it changed by itself, and the client cannot know yet
        # Only a stalled unit or a broken link excuses a request before the last answer.
        self.may_overlap = False
        self.polling = asyncio.create_task(self.poll())

    async def poll(self):
        while True:
            await self.projector.poll(VALUES, 5)
            await asyncio.sleep(4)

    def check_values(self):
        for key, values in VALUES.items():
            if (
                value := self.projector.knowledge.values.get(key, values[0])
            ) not in values:
                self.wrong.append(f"{key} was read as {value}")
        if self.projector.power != "on" and self.unit.power != "on":
            self.unseen = False

    def check_rule_1(self, record):
        # An Optoma says "on" while it warms; nothing can tell the client otherwise.
        allowed = ("on", "warming") if self.unit.brand == "optoma" else ("on",)
        if (
            record.kind not in POWER_KINDS
            and record.power not in allowed
            and not self.unseen
        ):
            self.wrong.append(
                f"{record.kind} {record.key} was sent while {record.power}"
            )

    def call(self, coroutine):
        self.calls.append(self.loop.create_task(coroutine))
        self.run(asyncio.sleep(0))

    @initialize(on=st.booleans(), latency=st.sampled_from([0.02, 0.3]))
    def begin(self, on, latency):
        async def begin():
            self.unit.traits.latency = latency
            self.unit.power = "on" if on else "off"
            await asyncio.sleep(8)

        self.run(begin())

    @rule(seconds=st.sampled_from([0.01, 0.1, 1, 1.5, 3, 7, 20]))
    def wait(self, seconds):
        self.run(asyncio.sleep(seconds))

    @rule(on=st.booleans())
    def switch(self, on):
        if not on:
            self.offs.append(self.loop.time())
        self.call(self.projector.turn_on() if on else self.projector.turn_off())

    @rule(key=st.sampled_from(sorted(VALUES)), index=st.integers(0, 1))
    def write(self, key, index):
        value = VALUES[key][index]

        async def write():
            task = self.newest[key] = asyncio.current_task()
            asked_at = self.loop.time()
            await self.projector.set(key, value)
            replaced = self.newest[key] is not task or any(
                abs(asked_at - off) <= 2 for off in self.offs
            )
            if not replaced and self.unit.settings[key] != value:
                self.wrong.append(f"{key}={value} succeeded but did not happen")

        self.call(write())

    @rule(key=st.sampled_from(["source", "brightness", "contrast"]))
    def read(self, key):
        async def read():
            if (value := await self.projector.get(key)) not in VALUES[key]:
                self.wrong.append(f"{key} was returned as {value}")

        self.call(read())

    @rule(fault=FAULTS, times=st.integers(1, 2), every=st.integers(1, 3))
    def disturb(self, fault, times, every):
        if len(self.unit.faults.pending) < 2:  # more could stack delays past the limit
            self.unit.faults.add(fault[0], times=times, every=every, **fault[1])
            self.may_overlap |= fault[1].get("blocking", False)

    @rule(what=st.sampled_from(["remote", "drop", "kill", "mains"]))
    def meddle(self, what):
        async def meddle():
            self.may_overlap |= what != "remote"
            self.unseen |= what in ("remote", "mains")
            if what == "remote":
                self.unit.press_power()
            elif what == "mains":
                self.unit.cut_mains()
                await asyncio.sleep(3)
                self.unit.restore_mains()
            else:
                getattr(self.port, f"{what}_connections")()

        self.run(meddle())

    @rule(index=st.integers(0, 9))
    def cancel(self, index):
        if index < len(self.calls):
            self.calls[index].cancel()

    @invariant()
    def nothing_is_wrong(self):
        assert self.wrong == []

    @invariant()
    def no_request_overlaps_another(self):
        assert (
            self.may_overlap or [h for h in self.unit.hazards if "overlaps" in h] == []
        )

    def teardown(self):
        try:
            self.run(self.finish())
        finally:
            self.clock.close()
            self.loop.close()

    async def finish(self):
        try:
            if self.calls:
                _, pending = await asyncio.wait(self.calls, timeout=181)
                assert not pending, "every call ends"
            for call in self.calls:
                assert call.cancelled() or isinstance(
                    call.exception(), ProjectorError | None
                )
            assert not self.polling.done()
            assert self.wrong == []
        finally:
            self.polling.cancel()
            await self.projector.close()
            await self.port.close()
        assert asyncio.all_tasks() == {asyncio.current_task()}


@pytest.mark.parametrize(("brand", "model"), BRANDS)
def test_any_session(socket_enabled, brand, model):
    run_state_machine_as_test(
        lambda: Session(brand, model),
        settings=settings(
            derandomize=True,
            database=None,
            deadline=None,
            max_examples=150,
            stateful_step_count=40,
            suppress_health_check=list(HealthCheck),
        ),
    )
