"""What a controller could have known of the power, from what the unit said and when.

This is the measure behind most excuses. It reads only the record of the line and
the calls, never what was shown.
"""

from bisect import bisect_right
from math import inf

from .record import DARK, LIT, TRANSITIONS, Report, Span

# For this long after its request a reply can still come, and pass for a later one's.
LATEST_REPLY = 8
# How long a controller may take to find a line sound again, beyond its polls.
RECOVERY = 30
# With Wake with, these count as off: an absence, and silence on a link that is open.
_LASTING_ABSENCE, _LASTING_SILENCE = 300, 13
# The longest that a start or a stop may be presumed to take, from the first sign of it.
_LONGEST_PRESUMED = 135
# A transition that gives no sign of its end may be taken to be over after this long.
_USUAL_TIME = 28
# How long a unit that says on may still be presumed to warm up.
_HIDDEN_WARM_UP = 45
# How long after the unit has told the end of a transition that may still be shown.
_TOLD_END = 15
# From a report's arrival until it must have had its effect. Before a change is shown,
# the unit may be asked who it is and whether it is warm.
_TO_ACT, _TO_SHOW = 0.2, 3
# How long it takes to tell a silent standby from lost replies.
_SILENCE_HEARD = 15
_BEFORE = {"warming": "off", "cooling": "on"}
_BEGINS = {"power_on": "warming", "power_off": "cooling"}
_CALLS = {"turn_on": "warming", "turn_off": "cooling"}
_SILENCES = ("lose", "ignore", "late", "stall", "cut")


class Evidence:
    """The questions that can be put to one record."""

    def __init__(self, record):
        self.record = record
        self._model = record.history.model
        # A socket that is off says as much as a report.
        cuts = [it for it in record.truths["socket"] if not it.value] * 2
        sure = [it for it in record.reports if self._is_sure(it.time)]
        sure += [Report(it.start, frozenset({"off"})) for it in cuts]
        self._sure = sorted(sure, key=lambda report: report.time)
        self._times = [report.time for report in self._sure]
        self.absences = list(self._absences())
        self.vain_orders = list(self._vain_orders())

    def allows(self, time, *, to_act=False):
        """Return the states that a careful controller may take the unit to be in.

        It may be slower to show a change than to stop acting on the old state.
        """
        record = self.record
        truth = record.power.at(time)
        states = {it for it in TRANSITIONS if self._may_last(it, time)}
        if any(absence.meets(time, time) for absence in self.absences):
            states |= DARK if self._model.is_silent_in_standby else {"off"}
        if self._may_have_cooled_unheard(time):
            states.add("off")
        if self._passes_for_warm(truth, time):
            states.add("on")
        heard = self.heard_by(time, _TO_ACT if to_act else _TO_SHOW)
        if not self.is_evident(truth, heard, to_act=to_act):
            since = self._last_news(heard, to_act)
            states |= record.power.values(since, time)
            for report in record.reports:
                if since <= report.time <= time:
                    states |= report.says
        return states | {truth.value}

    def heard_by(self, time, delay=_TO_SHOW):
        """Return until when the unit's answers have been taken in at a time."""
        record = self.record
        if self._model.is_silent_in_standby and record.power.at(time).value != "on":
            delay += _SILENCE_HEARD
        # Those questions take longer on a unit that wants long gaps.
        return (
            time - record.unit.traits.latency - delay * (1 + record.unit.traits.min_gap)
        )

    def is_evident(self, truth, time, *, to_act=True):
        """Tell whether a transition had given itself away, whatever the unit calls it.

        It has if it was ordered, or the unit names it, or the unit's report has
        changed under the controller's eyes.
        """
        if truth.value not in TRANSITIONS:
            return False
        if self._is_acknowledged(truth, time, to_act):
            return True
        old = _BEFORE[truth.value]
        news = [it for it in self.sure(truth.start, time) if old not in it.says]
        if len(news) < 2:
            return False
        before = self.sure(0, truth.start)[-2:]
        return news[-1].says <= TRANSITIONS or (
            [it.says for it in before] == [{old}] * 2
            and self.is_watched(before[0].time, news[1].time)
        )

    def sure(self, start, end):
        """Return the reports that came whole, on time, and with no other reply owed."""
        first = bisect_right(self._times, start - 1e-9)
        return self._sure[first : bisect_right(self._times, end)]

    def is_cut_off(self, start, end):
        """Tell whether more went wrong on the line than one spoilt reply."""
        troubles = self.record.troubles_in(start, end)
        return len(troubles) > 1 or any(it.request is None for it in troubles)

    def is_watched(self, start, end):
        """Tell whether the controller ran, and could ask, all of the time."""
        return not (self.is_cut_off(start, end) or self.record.is_unloaded(start, end))

    def _is_sure(self, time):
        record, end = self.record, time + self.record.unit.traits.latency
        return not (
            record.troubles_in(time, end)
            or record.troubles_in(time - LATEST_REPLY, time, *_SILENCES)
            or record.is_unloaded(time, end)
        )

    def _is_acknowledged(self, truth, time, to_act):
        """Tell whether a command began a stretch, and the controller had heard so."""
        record, start = self.record, truth.start
        if truth.cause != "command" or not record.requests(
            start - 0.01, start, *_BEGINS
        ):
            return False
        if truth.value == "warming":  # a unit that was on already would say the same
            proves_nothing = any("on" in it.says for it in self.sure(0, start)[-1:])
        else:
            proves_nothing = not to_act and self._may_be_new(start)
        is_in = (due := start + self._model.slowest_acknowledgement) <= time
        # Whoever has sent a command must allow for it, even if no answer comes.
        is_in = is_in and self._is_sure(start) and not record.troubles_in(start, due)
        return not proves_nothing and (to_act or is_in)

    def _may_be_new(self, time):
        """Tell whether it may still be warming, and so ignore what it acknowledges."""
        start = time - 2 * _HIDDEN_WARM_UP
        has_just_come_on = self.record.power.at(time - 0.01).start > start
        return has_just_come_on or not self.is_watched(start, time)

    def _last_news(self, time, to_act):
        """Return from when on the controller need not know what has happened."""
        record = self.record
        reports = self.sure(0, time)
        since = reports[-2].time if len(reports) > 1 else 0
        for truth in record.power.during(since, time):
            if self._is_acknowledged(truth, time, to_act):
                since = max(since, truth.start + 1e-6)
        # Not to have asked is no excuse.
        due = time - record.history.poll_interval - self._model.longest_silence
        if since < due and self.is_watched(due - RECOVERY, time):
            return due
        return since

    def _may_have_cooled_unheard(self, time):
        """Tell whether it has been out of reach since it may have begun to stop."""
        starts = [it.start for it in self.record.power if it.value == "cooling"]
        starts += [span.start for it, span in self.vain_orders if it == "cooling"]
        last = self.sure(0, self.heard_by(time))[-1:]
        heard = last[0].time if last else 0
        return (
            any(heard - _LONGEST_PRESUMED < it < time - _USUAL_TIME for it in starts)
            and heard < time - _SILENCE_HEARD
            and self.is_cut_off(heard, time)
        )

    def _passes_for_warm(self, truth, time):
        """Tell whether it answers as if warm, and may have had the usual time."""
        pretends = self.record.unit.traits.pretends_while_warming
        if truth.value != "warming" or not pretends:
            return False
        earliest = max((it.time for it in self.sure(0, truth.start)), default=0)
        return time >= earliest + _USUAL_TIME

    def _may_last(self, transition, time):
        """Tell whether a transition may be presumed, as nothing has shown its end."""
        for value, span in self.vain_orders:
            if value == transition and span.meets(time - _LONGEST_PRESUMED, time):
                return True
        return any(
            truth.start <= time and self._is_unresolved(truth, time)
            for truth in self.record.power
            if transition == truth.value
            # A power cut can look like the beginning of a cool-down.
            or (
                transition == "cooling"
                and truth.value == "off"
                and truth.cause != "time"
            )
        )

    def _is_unresolved(self, truth, time):
        """Tell whether its time is not up, or ran out while nobody could ask."""
        latest = self._latest_end(truth)
        for gap in (*self.record.troubles, *self.record.unloads):
            if gap.meets(truth.end, latest):
                latest = max(latest, self._second_report(gap.end, None) + _TOLD_END)
        for _, order in self.vain_orders:
            if order.meets(truth.start, truth.end):
                latest = max(latest, order.end + _LONGEST_PRESUMED)
        return time <= latest

    def _latest_end(self, truth):
        """Return until when a transition may be presumed to last."""
        is_cut = truth.value == "off"
        end = truth.start if is_cut else truth.end
        noticed = self._second_report(truth.start, _BEFORE.get(truth.value, "on"))
        end_noticed = self._second_report(end, truth.value if not is_cut else None)
        if not self.is_watched(end, end_noticed):
            noticed = end_noticed
        is_whole = self.record.power.at(end).cause == "time"
        reports = self.sure(truth.start, end)
        is_told = sum(it.says == {truth.value} for it in reports) >= 2
        if is_whole and is_told and self._model.takes_settings:
            return end_noticed + _TOLD_END
        if truth.value == "warming" and is_whole:
            latest = max(noticed, end_noticed) + _HIDDEN_WARM_UP
            return min(latest, self._first_write(end))
        return max(noticed + _LONGEST_PRESUMED, end_noticed + _TOLD_END)

    def _second_report(self, start, unlike):
        times = [it.time for it in self.sure(start, inf) if it.says != {unlike}]
        return times[1] if len(times) > 1 else inf

    def _first_write(self, start):
        """Return when a call first proved that the unit takes commands."""
        record = self.record
        ends = (
            call.end + 0.1
            for call in record.calls
            if call.outcome == "ok"
            and call.key in record.learned.readable
            and not record.rivals(call)
            and any(  # or the value may have been the wanted one all along
                it.key == call.key and it.accepted
                for it in record.requests(start, call.start, "read")
            )
            and record.changed_by(
                ["command"], call.key, max(start, call.start), call.end
            )
            and self.is_watched(call.start, call.end)
        )
        return min(ends, default=inf)

    def _vain_orders(self):
        """Yield the transitions that were asked for and may, for all one knows, run."""
        record = self.record
        for request in record.requests(0, inf, *_BEGINS):
            transition = _BEGINS[request.kind]
            began = record.power.at(request.time + 0.001)
            is_needless = (request.power in LIT) == (transition == "warming")
            if began.value != transition and (
                self._model.power_read or not is_needless
            ):
                yield transition, Span(request.time, request.time)
        for call in record.calls:
            if call.name in _CALLS and record.troubles_in(call.start, call.end):
                yield _CALLS[call.name], call
        for time in record.wakings:
            yield "warming", Span(time, time)
        # Where standby is silent, a return looks like a start.
        for absence in self.absences * self._model.is_silent_in_standby:
            yield "warming", absence

    def _absences(self):
        """Yield the times in which the owner has asked for silence to count as off."""
        record = self.record
        for trouble in record.troubles:
            last = max((it.time for it in self.sure(0, trouble.start)), default=0)
            back = self._second_report(trouble.end, "off") + 1
            if self._model.is_silent_in_standby:
                if self.is_cut_off(last, trouble.end):
                    yield Span(trouble.start, back)
            elif record.history.waker:
                troubles = record.troubles_in(last, trouble.end)
                is_open = not any(it.kind in ("down", "outage") for it in troubles)
                wait = _LASTING_SILENCE if is_open else _LASTING_ABSENCE
                was_on = any(it.says <= LIT for it in self.sure(last, last))
                if not was_on or (is_open and record.is_unloaded(last, trouble.end)):
                    wait = 0
                start = min(it.start for it in troubles) + wait
                margin = RECOVERY if len(troubles) > 1 or not is_open else _TO_SHOW
                if start < trouble.end + margin and self.is_cut_off(last, trouble.end):
                    yield Span(start, back)
