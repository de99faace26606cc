"""The table of a call's stages."""

from custom_components.projector_control.client.engine.commands.life import (
    MOVES,
    Event,
    Stage,
)

ENDS = {Stage.LEAVING, Stage.ENDED}


def test_the_table_is_whole():
    assert {event for _, event in MOVES} == set(Event)
    assert set(MOVES.values()) == set(Stage)


def test_a_call_can_end_at_any_stage_and_never_comes_back():
    assert {MOVES[stage, Event.ENDED] for stage in set(Stage) - ENDS} == ENDS
    assert [stage for stage, _ in MOVES if stage in ENDS] == []
