"""What must hold in every history.

A check states a promise of the manual, and yields a finding wherever the emulator's
truth departs from it. Only `excuses.py` asks whether anyone could have done better.
"""

from ..evidence import Evidence
from ..excuses import EXCUSES
from . import calls, states, triggers, wire


def judge(record):
    """Return the findings, and the names of the excuses that dismissed others."""
    evidence, findings, excused = Evidence(record), list(record.blunders), []
    checks = (*calls.CHECKS, *wire.CHECKS, *states.CHECKS, *triggers.CHECKS)
    for check in checks if record.shown["power"] else ():
        for finding in check(record, evidence):
            excuses = EXCUSES.get(finding.kind, ())
            if excuse := next((it for it in excuses if it(evidence, finding)), None):
                excused.append(f"{finding.kind}: {excuse.__name__}")
            else:
                findings.append(finding)
    return sorted(findings, key=lambda finding: finding.time), excused
