"""Tell a warm unit from one that only says "on": it answers other reads too."""

from collections.abc import Callable

from ...vocabulary.errors import NoReplyError, RefusedError
from ...vocabulary.messages import Request
from ...vocabulary.settings import CORE_KEYS, SOURCE
from ..power.evidence import Evidence
from ..wire.sender import Priority, Sender
from .knowledge import Knowledge


class WarmReads:
    """Asks one read at a time. The unit may just lack one, so the next is another."""

    def __init__(self, sender: Sender, knowledge: Knowledge) -> None:
        self._sender = sender
        self._knowledge = knowledge
        self._misses = 0  # in a row

    async def ask(
        self, priority: Priority, wanted: Callable[[], bool]
    ) -> Evidence | None:
        """Return what the answer shows. A single refusal or silence shows nothing."""
        if not (reads := self._reads()):
            return Evidence.READ_ANSWERED
        request = reads[self._misses % len(reads)]
        try:
            (await self._sender.ask(request, priority, wanted)).raise_if_refused()
        except (RefusedError, NoReplyError) as error:
            self._misses += 1
            # Some refuse by silence, but two replies may also just have been lost.
            is_refused = self._misses > (1 if isinstance(error, RefusedError) else 2)
            return Evidence.READ_REFUSED if is_refused else None
        self._misses = 0
        return Evidence.READ_ANSWERED

    def _reads(self) -> list[Request]:
        """Return the reads that only a warm unit answers, the likeliest first."""
        knowledge, best = self._knowledge, self._knowledge.profile.warm_read
        everyday = [row for row in knowledge.polled if row.key in CORE_KEYS]
        rows = [row for row in everyday or knowledge.polled if not row.doubtful]
        # Without a signal, some units do not tell their source.
        rows.sort(key=lambda it: (it.key not in knowledge.answered, it.key == SOURCE))
        if best is not None:
            rows = [best, *(row for row in rows if row.key != best.key)]
        return [row.read for row in rows if row.read and not row.read.any_time]
