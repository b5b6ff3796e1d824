"""Replays a book's papers and decisions on its edition."""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from slipbook.merge.locate import find
from slipbook.model import (
    Action, Book, Change, Decision, Doubt, Edition, Entry, History, Paper, Provision, State, Version, slip_order,
    with_identities,
)  # fmt: skip


def replay(name: str, edition: Edition | None, papers: Sequence[Paper], decisions: Sequence[Decision]) -> History:
    """Every version of a book, and what became of every delta. Only plain replacements are applied."""
    book = edition.book if edition else Book(name, partial=True)
    versions, entries = [Version(book)], []
    ordered = sorted(papers, key=lambda paper: (paper.issued or date.min, slip_order(paper.id)))
    for paper in ordered:
        changes = []
        for entry_id, delta in zip(paper.delta_ids, paper.deltas, strict=True):
            found = find(book, delta.target) if delta.target else ()
            entry = Entry(entry_id, paper.id, delta, State.NEEDS_REVIEW, paper.issued, True)
            if delta.action is Action.REPLACE and delta.new and len(found) == 1 and found[0].text == delta.old_text:
                old = found[0]
                children = with_identities(delta.new.children, entry_id) + tuple(filter(old.hosts, old.children))
                new = replace(delta.new, uid=old.uid, label=old.label, children=children)
                book = replace(book, provisions=_swap(book.provisions, new))
                changes.append(Change(entry_id, paper.id, delta.item, delta.action, old.uid, old, new))
                entries.append(replace(entry, state=State.APPLIED, before=old, after=new))
            else:
                entries.append(replace(entry, doubts=(Doubt("unsupported", "It is not a plain replacement."),)))
        versions.append(Version(book, paper.id, paper.issued, True, tuple(changes)))
    return History(name, tuple(versions), tuple(entries), tuple(ordered), tuple(decisions))


def _swap(provisions: tuple[Provision, ...], new: Provision) -> tuple[Provision, ...]:
    return tuple(new if p.uid == new.uid else replace(p, children=_swap(p.children, new)) for p in provisions)
