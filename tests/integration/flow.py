"""Walk through the config flow as the frontend does."""

from homeassistant.config_entries import SOURCE_RECONFIGURE, SOURCE_USER
from homeassistant.data_entry_flow import FlowResultType, section

from tests.rig import DOMAIN


def place_of(port):
    if hasattr(port, "path"):
        return {"device": str(port.path)}
    return {"host": port.host, "port": port.port}


async def submit(hass, result, fields, *, skip_sources=True):
    """Fill in a step, sit through any progress, and skip the question of sources."""
    flows = hass.config_entries.flow
    result = await flows.async_configure(result["flow_id"], fields)
    if result["type"] is FlowResultType.SHOW_PROGRESS:
        await hass.async_block_till_done()
        result = await flows.async_configure(result["flow_id"])
    if skip_sources and result.get("step_id") == "sources":
        result = await flows.async_configure(result["flow_id"], {})
    return result


async def search(hass):
    """Go from the menu to whatever follows the search."""
    flows = hass.config_entries.flow
    result = await flows.async_init(DOMAIN, context={"source": SOURCE_USER})
    return await submit(hass, result, {"next_step_id": "search"})


async def finish(hass, result):
    """Accept what each remaining form proposes."""
    while result["type"] is FlowResultType.FORM:
        assert not result["errors"]
        result = await submit(hass, result, {})
    await hass.async_block_till_done()
    return result


async def connect(hass, fields, entry=None):
    """Go from the menu to whatever follows the serial or network form."""
    context = {"source": SOURCE_USER}
    if entry:
        context = {"source": SOURCE_RECONFIGURE, "entry_id": entry.entry_id}
    result = await hass.config_entries.flow.async_init(DOMAIN, context=context)
    link = "serial" if "device" in fields else "network"
    result = await submit(hass, result, {"next_step_id": link})
    return await submit(hass, result, fields)


async def configure(rig, fields):
    """Fill in the options form."""
    flows = rig.hass.config_entries.options
    result = await flows.async_init(rig.entry.entry_id)
    result = await flows.async_configure(result["flow_id"], fields)
    await rig.hass.async_block_till_done()
    return result


def suggested(result):
    """Return what a form has filled in."""
    return _suggested(result["data_schema"])


def _suggested(schema):
    found = {}
    for name, field in schema.schema.items():
        if name.description:
            found[str(name)] = name.description["suggested_value"]
        elif isinstance(field, section) and (inner := _suggested(field.schema)):
            found[str(name)] = inner
    return found
