"""Replays for the tests of the merge."""

from support.books import accept, slip

from slipbook.merge import replay
from slipbook.model import State


def merged(edition, *deltas, **fields):
    """The history of an edition with one slip, numbered 1. Each proposal is checked against its preview."""
    papers = [slip(1, *deltas, **fields)]
    history = replay("rules", edition, papers, [])
    for entry in history.entries:
        if entry.proposal:
            taken = replay("rules", edition, papers, [accept(history, entry.id)]).entry(entry.id)
            assert taken.state is not State.NEEDS_REVIEW or codes(taken) == ["depends"], taken.doubts
            assert (_shown(taken.after), taken.seen) == (_shown(entry.after), entry.seen)
    return history


def _shown(provision):
    return provision and [(part.address, part.label, part.own_text) for part in provision.walk()]


def accepting(history, edition, *ids):
    """The history once these items are accepted, one at a time."""
    for entry_id in ids:
        history = deciding(history, edition, accept(history, entry_id))
    return history


def deciding(history, edition, decision):
    return replay(history.name, edition, history.papers, [*history.decisions, decision])


def codes(entry):
    return [doubt.code for doubt in entry.doubts]


def outcomes(history):
    """For each item its state or, if it waits, its doubt codes."""
    return ["+".join(codes(entry)) or entry.state.value for entry in history.entries]


def outline(history, as_of="latest"):
    """Every address in reading order; a deletion marker ends in a dash."""
    return [f"{p.address}{' -' * p.deleted}" for p in history.at(as_of).book.walk()]


def provision(history, address, as_of="latest"):
    (found,) = (p for p in history.at(as_of).book.walk() if str(p.address) == address)
    return found
