"""Gives a table back the tabs that an editor or a wrapper turned into spaces."""

import re
from collections.abc import Sequence
from itertools import pairwise

from msgspec.structs import replace

from slipbook.extract.read.text.sources import GAP, Source
from slipbook.extract.read.text.tables import TextTable, aligned_tables, is_tabular

TAB_STOP = 8

_SPACES = re.compile(r" {2,}(?=\S)")
_MIN_GAPS = 2


def with_tabs(block: Sequence[Source]) -> list[Source] | None:
    """The lines with tabs for their gaps, or None unless the gaps end on tab stops as only tabs would make them."""
    if not any(GAP.search(line.text) for line in block) or any("|" in line.text for line in block):
        return None
    on_stops = 0
    for previous, line in pairwise([Source(""), *block]):
        offsets = [gap.end() % TAB_STOP for gap in _SPACES.finditer(line.text)]
        cut = previous.spare is not None and previous.spare < TAB_STOP
        if len(set(offsets)) > 1 or (any(offsets) and not cut):
            return None
        on_stops += offsets.count(0)
    if on_stops < _MIN_GAPS or any(isinstance(part, TextTable) for part in aligned_tables(list(block))):
        return None
    lines = [replace(line, text=_SPACES.sub(_tabs_for, line.text)) for line in block]
    return lines if any(is_tabular(line.text) for line in lines) else None


def _tabs_for(gap: re.Match[str]) -> str:
    return "\t" * -(-len(gap[0]) // TAB_STOP)


def hidden_tabs(text: str) -> list[str]:
    """The text, cut at each single space that ends on a tab stop and so may have been a tab."""
    parts, column = [""], 0
    for sign in text:
        column += TAB_STOP - column % TAB_STOP if sign == "\t" else 1
        if sign == " " and column % TAB_STOP == 0:
            parts.append("")
        else:
            parts[-1] += sign
    return parts
