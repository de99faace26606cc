"""One Home Assistant for many histories, and the clock on which each is played."""

import asyncio
from contextlib import ExitStack, asynccontextmanager, contextmanager
from datetime import UTC, datetime
import gc
import logging
from random import Random
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from unittest.mock import patch

from homeassistant import loader
from homeassistant.helpers import entity_registry as er, frame
from homeassistant.helpers.json import json_bytes
from homeassistant.helpers.storage import Store
from homeassistant.setup import async_setup_component
from homeassistant.util.json import json_loads
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_test_home_assistant,
)

# Imported first, so that Home Assistant finds this folder.
from custom_components.projector_control import PLATFORMS
from projector_emulator import PtyPort, TcpPort
from tests.clock import skipping_clock
from tests.rig import DOMAIN

from .units import SETTINGS

SOCKET = "input_boolean.socket"
SCRIPT = "script.wake"
WAKE_EVENT = "infrared"
# Each further entity costs time, and these have all that is judged.
_ENTITIES = (
    *("projector", "remote", "power_state", "fault", "problem", "signal_present"),
    *SETTINGS,
)
# They would listen on, or look at, the machine's own network and ports.
_LEFT_OUT = ("http", "network", "usb", "repairs", "websocket_api")
_SURROUNDINGS = {
    "input_boolean": {"socket": {}},
    "script": {"wake": {"sequence": [{"event": WAKE_EVENT}]}},
}
_LOOP_START = 1000
_MIDNIGHT = datetime(2027, 1, 1, tzinfo=UTC).timestamp()
_DAY = 86400


@contextmanager
def fresh_clock(day):
    """Skip idle time, always from the same instant. The wall clock keeps step."""
    loop = asyncio.get_running_loop()

    def timestamp():
        return _MIDNIGHT + day * _DAY + loop.time()

    def utcnow():
        return datetime.fromtimestamp(timestamp(), UTC)

    def run_at_once(executor, function, *args):
        """Do without threads, whose timing would differ from one run to the next."""
        job = loop.create_future()
        try:
            job.set_result(function(*args))
        except Exception as error:  # noqa: BLE001
            job.set_exception(error)
        return job

    with (
        patch.object(loop, "time", lambda: _LOOP_START),
        skipping_clock(loop),
        patch.object(loop, "run_in_executor", run_at_once),
        # The coordinator picks its moment within the second.
        patch("homeassistant.helpers.update_coordinator.randint", Random(0).randint),
        patch("time.time", timestamp),
        patch("homeassistant.util.dt.utcnow", utcnow),
        patch("homeassistant.helpers.entity.timer", timestamp),
        patch("homeassistant.helpers.event.time_tracker_utcnow", utcnow),
        patch("homeassistant.helpers.event.time_tracker_timestamp", timestamp),
    ):
        yield


@contextmanager
def no_collection():
    """Collect garbage afterwards, or a leaked socket would close at a random time."""
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        gc.enable()


class Home:
    """Keeps an unloaded entry for each model, as registering entities is slow."""

    def __init__(self, hass, host, files):
        self.hass, self.host = hass, host
        self.files = files  # the integration's stores, by key
        self.learned = {}  # see learning.py
        self._entries = {}
        self._data_at_start = set(hass.data)

    def forget(self):
        """Drop what the integration holds in memory, as a restart does."""
        for key in self.hass.data.keys() - self._data_at_start:
            if str(key).startswith(DOMAIN):
                del self.hass.data[key]

    def port(self, unit, link):
        if link == "serial":
            return PtyPort(unit)
        return TcpPort(unit, host=self.host, gateway=link == "gateway")

    def entry(self, model, port, options, *, polls=True):
        """Return the model's entry, as if it had been set up for this port."""
        if isinstance(port, PtyPort):
            place = {"device": port.path, "baudrate": port.unit.traits.baudrate}
        else:
            place = {"host": port.host, "port": port.port}
        data = {**place, "protocol": model.brand, "model": model.profile}
        if (entry := self._entries.get(name := f"{model.brand}_{model.name}")) is None:
            entry = self._entries[name] = MockConfigEntry(
                domain=DOMAIN, title=name, entry_id=name, data=data
            )
            entry.add_to_hass(self.hass)
        self.hass.config_entries.async_update_entry(
            entry,
            data=data,
            options=options,
            unique_id=None,
            pref_disable_polling=not polls,
        )
        return entry

    def disable_spare_entities(self, entry):
        registry = er.async_get(self.hass)
        for entity in er.async_entries_for_config_entry(registry, entry.entry_id):
            if entity.unique_id.removeprefix(f"{entry.entry_id}_") not in _ENTITIES:
                registry.async_update_entity(
                    entity.entity_id, disabled_by=er.RegistryEntryDisabler.USER
                )

    async def switch_socket(self, on):
        await self.hass.services.async_call(
            "input_boolean",
            "turn_on" if on else "turn_off",
            {"entity_id": SOCKET},
            blocking=True,
        )


@contextmanager
def _files_in_memory():
    """Keep the integration's stores as text in a dict, and save nothing else."""
    files, delay_save = {}, Store.async_delay_save

    async def load(store):
        return json_loads(files[store.key]) if store.key in files else None

    async def write(store, content):
        if store.key.startswith(DOMAIN):
            make = content.get("data_func")
            files[store.key] = json_bytes(make() if make else content["data"])

    async def remove(store):
        files.pop(store.key, None)

    def save_later(store, *args, **kwargs):
        if store.key.startswith(DOMAIN):
            delay_save(store, *args, **kwargs)

    with (
        patch.object(Store, "async_load", load),
        patch.object(Store, "_async_write_data", write),
        patch.object(Store, "async_remove", remove),
        patch.object(Store, "async_delay_save", save_later),
    ):
        yield files


@asynccontextmanager
async def open_home(host):
    """Start a Home Assistant whose projectors are at this loopback address."""
    loop = asyncio.get_running_loop()
    loop.set_debug(False)
    with ExitStack() as stack:
        folder = stack.enter_context(TemporaryDirectory())
        files = stack.enter_context(_files_in_memory())
        async with async_test_home_assistant(loop, config_dir=folder) as hass:
            frame.async_setup(hass)
            hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
            hass.config.components.update(_LEFT_OUT)
            hass.http = SimpleNamespace(register_view=lambda view: None)
            for domain in (*_SURROUNDINGS, *PLATFORMS, DOMAIN):
                assert await async_setup_component(hass, domain, _SURROUNDINGS)
            gc.freeze()  # or each collection goes through all of Home Assistant
            logging.disable(logging.INFO)
            try:
                yield Home(hass, host, files)
            finally:
                logging.disable(logging.NOTSET)
                gc.unfreeze()
                await hass.async_stop(force=True)
