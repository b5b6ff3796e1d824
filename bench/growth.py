"""How time and memory grow from a generated book of 500 pages and 50 slips to one ten times that."""

import json
import random
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from pathlib import Path

from bench.measure import Cost, Figure, share, slipbook

_PAGES, _SLIPS, _TIMES = 500, 50, 10
_PARTS_A_RULE, _RULES_A_CHAPTER, _ITEMS_A_SLIP = 6, 90, 6
_PAGES_A_FILE = 500
_WORDS = "lamp lever cabin siding wagon gate bell token panel diary platform bridge whistle key wire post flag".split()  # noqa: SIM905
_TEMPLATE = """
#set page(paper: "a4", header: [Chandravan Railway General and Subsidiary Rules 2022], numbering: "1")
#for sheet in json(bytes(sys.inputs.pages)) {
  for (bold, words) in sheet { par(if bold { strong(words) } else { words }) }
  pagebreak(weak: true)
}
"""

Line = tuple[bool, str]


def growth(scratch: Path) -> Iterator[Figure]:
    small, large = (_costs(scratch / f"times-{times}", times) for times in (1, _TIMES))
    for name in small:
        yield share(f"ten times the size: time of {name}", large[name], small[name], 12)
        if small[name].megabytes:
            yield Figure(f"ten times the size: memory of {name}", large[name].megabytes / small[name].megabytes, 12, "")


def _costs(folder: Path, times: int) -> dict[str, Cost]:
    # In another process, since a child's peak memory starts from its parent's.
    with ProcessPoolExecutor(1) as pool:
        edition, slips = pool.submit(_generate, folder, times).result()
    return {
        "import": slipbook(folder, "import", "gsr", *edition),
        "add": slipbook(folder, "add", "gsr", *slips),
        "status": slipbook(folder, "status", "gsr", "--check"),
        "publish": slipbook(folder, "publish", "gsr", "--format", "html", "--out", folder / "site"),
        "tables": slipbook(folder, "tables", "gsr", "--format", "csv", "--out", folder / "tables"),
    }


def _generate(folder: Path, times: int) -> tuple[list[Path], list[Path]]:
    import typst

    folder.mkdir(parents=True)
    pages = [list(_rule(rule)) for rule in range(_PAGES * times)]
    edition = [folder / f"edition-{start}.pdf" for start in range(0, len(pages), _PAGES_A_FILE)]
    for part, path in enumerate(edition):
        inputs = {"pages": json.dumps(pages[part * _PAGES_A_FILE : (part + 1) * _PAGES_A_FILE])}
        path.write_bytes(typst.compile(_TEMPLATE.encode(), sys_inputs=inputs, ignore_system_fonts=True))
    amended = random.Random(1).sample(range(len(pages)), _SLIPS * times * _ITEMS_A_SLIP)
    slips = [folder / f"slip-{number + 1}.txt" for number in range(_SLIPS * times)]
    for number, path in enumerate(slips):
        path.write_text(_slip(number + 1, amended[number :: len(slips)]), encoding="utf-8")
    return edition, slips


def _number(rule: int) -> str:
    chapter, serial = divmod(rule, _RULES_A_CHAPTER)
    return f"{chapter + 1}.{serial + 1:02}"


def _sentence(seed: str) -> str:
    chance = random.Random(seed)
    things = ", the ".join(chance.sample(_WORDS, 8))
    return f"The Station Master shall check the {things} and the rest within {chance.randint(2, 59)} minutes."


def _rule(rule: int) -> Iterator[Line]:
    number = _number(rule)
    if rule % _RULES_A_CHAPTER == 0:
        yield True, f"CHAPTER {rule // _RULES_A_CHAPTER + 1}"
        yield True, "DUTIES"
    yield True, f"{number}. Care of the {_WORDS[rule % len(_WORDS)]}.—"
    for part in range(1, _PARTS_A_RULE + 1):
        yield True, f"({part}) {_sentence(f'{rule}/{part}')}"
    for part in range(1, _PARTS_A_RULE + 1):
        yield False, f"S.R.{number}.{part}. {_sentence(f'{rule}.{part}')} {_sentence(f'{rule}:{part}')}"


def _slip(number: int, rules: list[int]) -> str:
    head = (
        f"CHANDRAVAN RAILWAY\n\nDate: {date(2022, 1, 1) + timedelta(days=number):%d.%m.%Y}\n\n"
        f"Sub: Amendment Slip No. {number} to General and Subsidiary Rules 2022\n\n"
        "| Item no | SR No | Existing Rule | Rule Amended |\n|---|---|---|---|\n"
    )
    quotes = ((_number(rule), _sentence(f"{rule}.1")) for rule in rules)
    rows = (
        f"| {item} | {rule}.1 | {quote} | {quote.replace('check', 'test')} |\n"
        for item, (rule, quote) in enumerate(quotes, 1)
    )
    return head + "".join(rows)
