"""Work done inside a running program: evaluating cases, and the desk's pages."""

import random
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from bench.measure import Figure, call, median, speed_up

_CASES = 100_000
_TIMERS = "2.1.1"
_TOKEN = "bench"


def evaluating(scratch: Path) -> Iterator[Figure]:
    """The example's table of gate timers, as a DataFrame in slipbook and case by case in zen-engine."""
    import pandas as pd
    import zen

    from slipbook import Workspace, write_example

    cell = Workspace(scratch / "example")
    write_example(cell.path)
    cell.build()
    (fact,) = cell.eval("irsem", _TIMERS, table="decisions").facts
    distances = random.Random(1).choices(range(150, 400), k=_CASES)
    cell.export_tables("irsem", "jdm", scratch / "timers.json", table="decisions")
    decision = zen.ZenEngine().create_decision((scratch / "timers.json").read_text(encoding="utf-8"))
    if not decision.evaluate({fact.name: 200})["result"]:
        sys.exit("zen-engine gives no answer, so its time would mean nothing")
    cases = pd.DataFrame({fact.name: distances})
    ours = median(lambda: call(lambda: cell.eval("irsem", _TIMERS, cases, table="decisions")), 3)
    theirs = call(lambda: [decision.evaluate({fact.name: distance}) for distance in distances])
    yield speed_up("100,000 cases: times faster than zen-engine", ours, theirs, 20)


def desk(workspace: Path) -> Iterator[Figure]:
    """The slowest of the pages of slip 22's items, and of the provisions that they changed."""
    from slipbook import Workspace
    from slipbook.desk.app import create_app

    cell = Workspace(workspace)
    client = create_app(cell, _TOKEN).test_client()

    def fetch(path: str) -> None:
        if client.get(f"/{_TOKEN}/books/gsr/{path}", follow_redirects=True).status_code != 200:
            sys.exit(f"the desk does not serve {path}")

    history = cell.history("gsr")
    pages = {
        "review": ["review", *(f"items/{entry.id}" for entry in history.entries)],
        "provision": [f"read?{urlencode({'uid': change.uid})}" for change in history.at().changes],
    }
    for name, paths in pages.items():
        first = call(partial(fetch, paths[0]))
        times = sorted(call(partial(fetch, path)).seconds * 1000 for path in paths)
        detail = f"median {times[len(times) // 2]:.0f} ms of {len(times)} pages; first request {first}"
        yield Figure(f"desk: slowest {name} page, ms", times[-1], 300, detail)
