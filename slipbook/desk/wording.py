"""Provisions set for a page: plain, or with their changes marked."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence

import msgspec
from markupsafe import Markup, escape
from msgspec.structs import replace

from slipbook.merge.diff import SpanKind
from slipbook.model import Entry, Provision, State, Value
from slipbook.publish.marking import Grid, GridRow, Picture, Spans, Text
from slipbook.publish.units import Unit, abridged, compared

_SHORT_UNITS = 8
_SHORT_ROWS = 8
_LISTED_LETTERS = 110
_TAGS = {SpanKind.ADDED: Markup("<ins>{}</ins>"), SpanKind.REMOVED: Markup("<del>{}</del>")}


class Passage(Value, frozen=True):
    """Units in reading order; None stands for a run that is left out. A `marked` one is a redline."""

    units: Sequence[Unit | None]
    marked: bool = False

    @property
    def changed(self) -> bool:
        return any(unit and unit.changed for unit in self.units)


def whole(provision: Provision) -> Passage:
    return Passage(compared(None, provision))


def alone(provision: Provision | None) -> Provision | None:
    """A provision without its parts."""
    return replace(provision, children=()) if provision else None


def without_hosted(provision: Provision) -> Provision:
    return replace(provision, children=tuple(child for child in provision.children if not provision.hosts(child)))


def redline(before: Provision | None, after: Provision | None) -> Passage:
    """A long provision is cut down to what changes and what leads in to that."""
    units = compared(before, after)
    cut = len(units) > _SHORT_UNITS and any(unit.changed for unit in units)
    return Passage(abridged(units) if cut else units, marked=True)


def has_effect(entry: Entry) -> bool:
    """Whether `before` and `after` show what an item did, or what accepting it would do."""
    acts = entry.state is State.APPLIED or (entry.state is State.NEEDS_REVIEW and entry.proposal is not None)
    return acts and entry.before != entry.after


def rows(grid: Grid, marked: bool) -> Iterator[GridRow | None]:
    """The rows of a table. A redline of a long one leaves out the rows that stay, unless cells span them."""
    spanned = any(cell.cell.down > 1 for row in grid.rows[grid.header_rows :] for cell in row.cells)
    cut = marked and not spanned and len(grid.rows) > _SHORT_ROWS and any(row.changed for row in grid.rows)
    kept = [not cut or position < grid.header_rows or row.changed for position, row in enumerate(grid.rows)]
    for position, row in enumerate(grid.rows):
        if kept[position] or not position or kept[position - 1]:
            yield row if kept[position] else None


def kind(piece: Text | Picture | Grid) -> str:
    return type(piece).__name__.lower()


def spans(text: Spans, doubtful: Iterable[str] = ()) -> Markup:
    """Words taken out and put in, with the `doubtful` ones highlighted."""
    return Markup().join(_TAGS.get(span.kind, Markup("{}")).format(highlighted(span.text, doubtful)) for span in text)


def highlighted(text: str, sought: Iterable[str], *, as_prefix: bool = False) -> Markup:
    choices = "|".join(re.escape(word) for word in sorted(filter(None, sought), key=len, reverse=True))
    if not choices:
        return escape(text)
    pattern = rf"(?<!\w)((?i:{choices})\w*)" if as_prefix else rf"(?<!\w)({choices})(?!\w)"
    pieces = enumerate(re.split(pattern, text))
    return Markup().join(Markup("<mark>{}</mark>").format(piece) if n % 2 else piece for n, piece in pieces)


def gist(provision: Provision) -> str:
    """Its heading, or else its first words."""
    text = provision.heading.rstrip(" .:-–—") or next((p.own_text for p in provision.walk() if p.own_text), "")
    text = "Deleted" if provision.deleted else " ".join(text.split())
    return text if len(text) <= _LISTED_LETTERS else text[:_LISTED_LETTERS].rpartition(" ")[0] + " …"


def fingerprint(*shown: object) -> str:
    """What a form sends back to prove that it showed these very values."""
    return hashlib.sha256(msgspec.json.encode(shown)).hexdigest()
