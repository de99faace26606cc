"""Play random histories, and sum up what is found; `scripts/histories` runs this."""

# ruff: noqa: T201

import argparse
import asyncio
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import count, islice, repeat
import logging
import sys
import time

from custom_components.projector_control.client import BRANDS
from tests.subnet import own_subnet

from .checks import judge
from .home import open_home
from .plan import plan
from .play import play
from .report import describe

_EXAMPLES = 5


def _in_a_home(job, *args):
    async def run(host):
        async with open_home(host) as home:
            return await job(home, *args)

    logging.root.addHandler(logging.NullHandler())
    with own_subnet() as subnet:
        return asyncio.run(run(str(subnet[1])))


async def _survey(home, seeds, stop):
    """Return each seed's model, kinds of finding and excuses, and the CPU time."""
    results, started = [], time.process_time()
    for seed in seeds:
        history = plan(seed)
        try:
            findings, excused = judge(await play(home, history))
        except Exception as error:
            error.add_note(f"in the history of seed {seed}")
            raise
        kinds = {str(finding) for finding in findings}
        results.append((seed, str(history.model), kinds, set(excused)))
        if kinds and stop:
            break
        if len(results) % 1000 == 0:
            print(f"{len(results)} of {len(seeds)} played", file=sys.stderr)
    return results, time.process_time() - started


async def _show(home, seed, shrink, kind):
    history = plan(seed)
    record = await play(home, history)
    findings, _ = judge(record)
    chosen = [str(finding) for finding in findings if kind in str(finding)]
    shrinking = shrink and chosen
    while shrinking:
        shrinking = False
        for simpler in _simpler(record.history):
            trial = await play(home, simpler)
            if chosen[0] in map(str, judge(trial)[0]):
                record, shrinking = trial, True
                break
    findings, excused = judge(record)
    print(describe(record, [it for it in findings if kind in str(it)]))
    for excuse in dict.fromkeys(excused):
        print(f"Excused: {excuse}")
    return bool(findings)


def _simpler(history):
    """Yield the histories that lack one step or one trait."""
    steps = history.steps
    for index, step in reversed(list(enumerate(steps))):
        before, after = steps[:index], steps[index + 1 :]
        yield replace(history, steps=before + after)
        if before and before[-1].pause is not None and step.pause and after:
            longer = replace(before[-1], pause=round(before[-1].pause + step.pause, 2))
            yield replace(history, steps=(*before[:-1], longer, *after))
    for name in sorted(history.traits.keys() - history.model.traits.keys()):
        traits = {key: value for key, value in history.traits.items() if key != name}
        yield replace(history, traits=traits)


def _sum_up(results, seconds, with_excuses):
    found = defaultdict(list)
    for seed, model, kinds, _ in sorted(results):
        for kind in kinds:
            found[kind].append((seed, model))
    for kind, cases in sorted(found.items()):
        models = Counter(model for _, model in cases).most_common()
        seeds = " ".join(str(seed) for seed, _ in cases[:_EXAMPLES])
        print(f"{len(cases):6} {kind}\n{'':9}seeds {seeds}")
        print(" " * 9 + ", ".join(f"{model} {times}" for model, times in models))
    if with_excuses:
        used = Counter(excuse for *_, excuses in results for excuse in excuses)
        for excuse, times in sorted(used.items()):
            print(f"{times:6} excused {excuse}")
    bad = sum(bool(kinds) for _, _, kinds, _ in results)
    each = seconds / len(results)
    print(f"{bad} of {len(results)} histories have findings; {each:.3f} s of CPU each")
    return bool(bad)


def _positive(text):
    if (number := int(text)) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return number


def main():
    parser = argparse.ArgumentParser(prog="scripts/histories")
    add = parser.add_argument
    add("--count", type=_positive, default=1000, metavar="N", help="how many to play")
    add("--first", type=int, default=0, metavar="SEED", help="the seed to start from")
    add("--jobs", type=_positive, default=1, metavar="N", help="how many processes")
    add("--protocol", choices=BRANDS, help="skip the seeds of other protocols")
    add("--exitfirst", action="store_true", help="stop at the first finding")
    add("--excuses", action="store_true", help="count the excuses that were used")
    add("--show", type=int, nargs="+", metavar="SEED", help="shrink and print these")
    add("--kind", default="", help="with --show: only findings that have this text")
    add("--whole", action="store_true", help="with --show: do not shrink")
    args = parser.parse_args()

    if args.show:

        async def show(home):
            return [await _show(home, s, not args.whole, args.kind) for s in args.show]

        return any(_in_a_home(show))
    fitting = (
        seed
        for seed in count(args.first)
        if args.protocol in (None, plan(seed).model.brand)
    )
    seeds = list(islice(fitting, args.count))
    if args.jobs == 1:
        parts = [_in_a_home(_survey, seeds, args.exitfirst)]
    else:
        with ProcessPoolExecutor(args.jobs) as pool:
            shares = [seeds[job :: args.jobs] for job in range(args.jobs)]
            stop = repeat(args.exitfirst)
            parts = list(pool.map(_in_a_home, repeat(_survey), shares, stop))
    results = [result for part, _ in parts for result in part]
    return _sum_up(results, sum(seconds for _, seconds in parts), args.excuses)
