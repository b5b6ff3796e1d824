"""What people decided. Decisions are only ever added: an undo is one more."""

from collections.abc import Iterable
from datetime import datetime
from enum import StrEnum

from slipbook.model.address import Address
from slipbook.model.delta import Delta
from slipbook.model.provision import Provision
from slipbook.model.value import Value


class Verdict(StrEnum):
    ACCEPT = "accept"
    REJECT = "reject"
    CORRECT_EDITION = "correct_edition"
    TABLE_ROW = "table_row"
    UNDO = "undo"


class Correction(Value, frozen=True):
    """Mends a misread provision of the edition. What is None stays as it was read.

    `wording` gives its own heading, blocks and closing; where it has children, they replace the provision's.
    """

    wording: Provision | None = None
    address: Address | None = None
    parent_uid: str | None = None


class Decision(Value, frozen=True):
    """Who decided what, when and why. `number` counts the decisions of one book from 1.

    `subject` is the id of a delta or an unread passage (accept, reject), a provision's uid (correct_edition) or a
    row's id (table_row); an undo has the subject of the decision that it `undoes`. An accept carries the `delta`
    to apply, and in `seen` the fingerprint of the book's text that the person saw. `row` is JSON that the rule
    tables own.
    """

    number: int
    verdict: Verdict
    subject: str
    by: str
    at: datetime
    why: str = ""
    delta: Delta | None = None
    seen: str = ""
    correction: Correction | None = None
    row: str = ""
    undoes: int | None = None


def standing(decisions: Iterable[Decision]) -> tuple[Decision, ...]:
    """The decisions that have not been undone, oldest first."""
    ordered = sorted(decisions, key=lambda decision: decision.number)
    undone = {decision.undoes for decision in ordered}
    return tuple(d for d in ordered if d.verdict is not Verdict.UNDO and d.number not in undone)
