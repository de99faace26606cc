"""What was written against a release keeps working."""

from .surface import current, pinned


def test_no_released_name_is_gone():
    assert pinned() - current() == set()


def test_every_new_name_is_pinned():
    assert current() - pinned() == set(), "run python -m tests.contract.surface"


async def test_the_entities_that_are_no_table_row(add):
    rig = await add("optoma", power="off", entry_id="ENTRY")
    found = {(entity.domain, entity.unique_id) for entity in rig.entities.values()}
    assert found > {
        ("media_player", "ENTRY_projector"),
        ("remote", "ENTRY_remote"),
        ("sensor", "ENTRY_power_state"),
        ("event", "ENTRY_fault"),
    }
    assert rig.attributes("power_state")["options"] == [
        "off",
        "warming",
        "on",
        "cooling",
    ]
