"""Finds the cheapest tree for a whole run of labels, by a beam search over the stack of open lists.

Counting on costs nothing. A skipped, repeated or lonely label, and a change of punctuation, indent or weight each
cost something, as does taking a label for running text. So a later label can settle an earlier one:
in (h) (i) (ii) (i) (j), the first (i) is roman and the second a letter.
"""

from collections.abc import Iterator, Sequence
from math import inf
from string import ascii_lowercase
from typing import NamedTuple

from slipbook.extract.book.labels import Family, Reading
from slipbook.extract.book.marks import Mark, Rank, is_cited, label_is_bold
from slipbook.extract.book.paragraphs import SHIFT
from slipbook.extract.book.text import Text, ends_sentence
from slipbook.model.numerals import to_roman

ROOT = -1
BEAM = 10
MARGIN = 5.5
SETTLED = 1.0
MAX_DEPTH = 12
LONGEST = 99  # items in a list

# Costs of counting.
NEW_LIST = 0.5
INSERTED = 0.3
FURTHER_SKIP = 0.7
NO_PARENT = 1.0
LONELY = 1.5
RESTART = 4.0
SKIP = 3.0
MISPRINT = 2.2
REPEAT = 5.0
DISORDER = 7.0
# Costs of how a label is set, and of what stands before it.
OTHER_SHAPE = 1.2
OTHER_WEIGHT = 0.6
LIKE_ABOVE = 1.5
UNANSWERED = 1.0  # a lead-in with no list under it
OUTDENTED = 2.0
MISALIGNED = 1.5  # at most; less from page to page, where margins are mirrored
CHANGE_OF_LIST = 3.0
AFTER_TEXT = -2.0
AFTER_TITLE = -3.0
RIGHT_WEIGHT = -1.0
WRONG_WEIGHT = 8.0
AS_TEXT = (9.0, 2.0, 0.0)  # by `Text.wrap`
AS_LABEL = (0.0, 0.3, 3.0)
BARE_AS_TEXT = 2.5
INDENT_STEP = 14.0  # points of misalignment that cost 1
LEAVING = {Rank.DIVISION: 3.5, Rank.PART: 3.5, Rank.FORM: 3.5, Rank.RULE: 1.0}
BARRED = 100.0


class Placing(NamedTuple):
    """Where a mark goes: the index of its parent. `continues` says that it counts on from an open sibling,
    and `restarts` that it counts from the beginning again. `meant` is the right label where the print has a slip.
    """

    parent: int
    continues: bool = False
    restarts: bool = False
    meant: str = ""


class _Level(NamedTuple):
    position: int
    reading: Reading | None
    lonely: bool = False


class _State(NamedTuple):
    cost: float
    stack: tuple[_Level, ...]
    placing: Placing | None
    before: "_State | None"


def nest(marks: Sequence[Mark]) -> list[Placing | None]:
    """One placing for each mark; None for a label that is only running text."""
    states = [_State(0.0, (), Placing(ROOT), None)]
    for index in range(len(marks)):
        states = _step(marks, index, states)
    state = min(states, key=lambda state: state.cost + LONELY * sum(level.lonely for level in state.stack))
    placings: list[Placing | None] = []
    while state.before:
        placings.append(state.placing)
        state = state.before
    return placings[::-1]


def _step(marks: Sequence[Mark], index: int, states: list[_State]) -> list[_State]:
    """The cheapest few states after one more mark. A new rule all but settles the lists before it."""
    margin = SETTLED if marks[index].rank is Rank.RULE else MARGIN
    best: dict[tuple[tuple[_Level, ...], bool], _State] = {}
    limit = inf
    for state in states:
        for cost, stack, placing in _moves(marks, index, state, limit - state.cost):
            total = state.cost + cost
            if total > limit:
                continue
            key, limit = (stack, placing is None), min(limit, total + margin)
            if key not in best or total < best[key].cost:
                best[key] = _State(total, stack, placing, state)
    return sorted((state for state in best.values() if state.cost <= limit), key=lambda state: state.cost)[:BEAM]


_Move = tuple[float, tuple[_Level, ...], Placing | None]


def _moves(marks: Sequence[Mark], index: int, state: _State, room: float) -> Iterator[_Move]:
    """The ways to place a mark. Those that cost more than `room` may be left out."""
    mark, stack = marks[index], state.stack
    if mark.label is None:
        yield _barrier(marks, index, stack)
    elif mark.chained and state.placing is None:
        yield 0.0, stack, None
    elif mark.chained or mark.pin is not None:
        depth = len(stack) if mark.pin is None else min(_rule_depth(marks, stack) + mark.pin, len(stack))
        for reading in mark.label.readings:
            cost = 0.0 if reading.path == (1,) else SKIP + (reading.path[0] > 8)
            counts_on = depth < len(stack) and _count_cost(stack[depth].reading, reading)[0] == 0
            level = _Level(index, reading, not counts_on)
            yield 0.0 if counts_on else cost, (*stack[:depth], level), Placing(_parent(stack, depth), counts_on)
    else:
        decimal = len(mark.label.parts) > 1 and mark.body.words[:1].islower()
        weak = not mark.label.shape or decimal or is_cited(mark.body.words) or mark.label.readings[0].path[0] > LONGEST
        yield min(AS_TEXT[mark.source.wrap], BARE_AS_TEXT if weak else BARRED), stack, None
        yield from _clause_moves(marks, index, stack, room)


def _parent(stack: tuple[_Level, ...], depth: int) -> int:
    return stack[depth - 1].position if depth else ROOT


def _rule_depth(marks: Sequence[Mark], stack: tuple[_Level, ...]) -> int:
    return next((depth + 1 for depth, level in enumerate(stack) if marks[level.position].rank is Rank.RULE), 0)


def _barrier(marks: Sequence[Mark], index: int, stack: tuple[_Level, ...]) -> _Move:
    rank = marks[index].rank
    depth = next((d for d, level in enumerate(stack) if marks[level.position].rank >= rank), len(stack))
    cost = LONELY * sum(level.lonely for level in stack[depth:])
    return cost, (*stack[:depth], _Level(index, None)), Placing(_parent(stack, depth))


def _clause_moves(marks: Sequence[Mark], index: int, stack: tuple[_Level, ...], room: float) -> Iterator[_Move]:
    mark = marks[index]
    closing = AS_LABEL[mark.source.wrap]
    for depth in range(len(stack), -1, -1):
        level = stack[depth] if depth < len(stack) else None
        other = marks[level.position] if level else None
        if other and other.rank:
            closing += _leaving_cost(other, mark)
        if closing >= BARRED or closing + RIGHT_WEIGHT > room:
            return
        yield from _moves_at(marks, index, stack, depth, closing)
        if level:
            closing += LONELY * level.lonely + (UNANSWERED if mark.announced and depth == len(stack) - 1 else 0.0)


def _moves_at(marks: Sequence[Mark], index: int, stack: tuple[_Level, ...], depth: int, base: float) -> Iterator[_Move]:
    """The mark as the next item of the list open at `depth`, or as the first of a new list there."""
    mark, parent, kept = marks[index], _parent(stack, depth), stack[:depth]
    level = stack[depth] if depth < len(stack) else None
    other, before = (marks[level.position], level.reading) if level else (None, None)
    if before and (meant := _meant(before, mark)):
        counted = Reading(before.family, (before.path[0] + 1,))
        yield base + MISPRINT, (*kept, _Level(index, counted)), Placing(parent, continues=True, meant=meant)
    for reading in mark.label.readings if mark.label else ():
        if other and before and before.family is reading.family:
            last = _spelt_out(kept, before) if other.chained and len(reading.path) > 1 else before
            cost, restarts = _sibling_cost(last, reading, other, mark)
            if cost < BARRED and _fits_parent(kept, last, reading):
                yield base + cost, (*kept, _Level(index, reading)), Placing(parent, not restarts, restarts)
                continue
        if depth < MAX_DEPTH and not (before and _extends(before, reading)) and not (other and other.holds_lists):
            cost = _opening_cost(marks, kept, reading, mark, other) + (LONELY if level and level.lonely else 0.0)
            yield base + cost, (*kept, _Level(index, reading, len(reading.path) == 1)), Placing(parent)


def _spelt_out(kept: tuple[_Level, ...], reading: Reading) -> Reading:
    """`12. 1.` is the 12.1 that 12.2 follows."""
    above = kept[-1].reading if kept else None
    return reading._replace(path=above.path + reading.path) if above and above.family is reading.family else reading


def _meant(before: Reading, mark: Mark) -> str:
    """The next label of a list, if this one is that in the wrong case, or is `I` or `1` for the letter l."""
    assert mark.label
    printed, count = mark.label.parts[0], before.path[0] + 1
    if before.family is Family.LETTER and count <= len(ascii_lowercase):
        meant = ascii_lowercase[count - 1]
        return meant if printed == meant.upper() or (meant == "l" and printed in ("I", "1")) else ""
    return printed.lower() if before.family is Family.ROMAN and printed == to_roman(count).upper() else ""


def _leaving_cost(barrier: Mark, mark: Mark) -> float:
    """An SR is left only for the GR that it interrupts, which bold type gives away."""
    if barrier.rank is Rank.ASIDE:
        return 2 * UNANSWERED if not barrier.body.words or mark.announced else 0.0
    if barrier.rank is not Rank.RULE:
        return LEAVING[barrier.rank]
    if not barrier.interrupts:
        return BARRED
    if not barrier.weighed:
        return LEAVING[Rank.RULE]
    return RIGHT_WEIGHT if mark.bold and label_is_bold(mark) else WRONG_WEIGHT


def _count_cost(before: Reading | None, after: Reading) -> tuple[float, bool]:
    """The cost of one label after another in a list, and whether the count starts again."""
    if before is None or before.family is not after.family:
        return BARRED, False
    old, new = before.path, after.path
    shared = next((i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))
    if shared == min(len(old), len(new)):
        if len(old) != len(new):
            return BARRED, False
        return (INSERTED, False) if after.inserted else (RESTART + NEW_LIST, True) if new == (1,) else (REPEAT, False)
    step = new[shared] - old[shared]
    tail = 0.0 if all(part <= 1 for part in new[shared + 1 :]) else SKIP
    if step == 1:
        return tail + (SKIP if after.inserted else 0.0) + NEW_LIST * (len(new) - shared - 1), False
    if step > 1:
        return min(SKIP + FURTHER_SKIP * (step - 2), DISORDER) + tail, False
    return (RESTART, True) if all(part == 1 for part in new) else (DISORDER, False)


def _fits_parent(kept: tuple[_Level, ...], before: Reading, after: Reading) -> bool:
    """4.3 may follow 4.2 under 4, but 5 and 5.1 may not."""
    above = kept[-1].reading if kept else None
    if above is None or len(before.path) == 1 or not _extends(above, before):
        return len(before.path) > 1 or len(after.path) == 1 or after.path[0] > before.path[0]
    return _extends(above, after)


def _extends(above: Reading, below: Reading) -> bool:
    size = len(above.path)
    return above.family is Family.DIGIT and len(below.path) > size and below.path[:size] == above.path


def _sibling_cost(before: Reading, after: Reading, other: Mark, mark: Mark) -> tuple[float, bool]:
    cost, restarts = _count_cost(before, after)
    assert other.label and mark.label
    if restarts and mark.parted:
        cost += AFTER_TITLE if mark.titled else AFTER_TEXT
    if other.label.shape != mark.label.shape:
        cost += OTHER_SHAPE / 2 if {other.label.shape, mark.label.shape} in ({"()", ")"}, {".", False}) else OTHER_SHAPE
    if label_is_bold(other) != label_is_bold(mark) and not other.chained:
        cost += OTHER_WEIGHT
    shift = mark.source.indent - other.source.indent
    if other.chained or other.pin is not None:
        return cost, restarts
    reach = MISALIGNED if other.source.place.page == mark.source.place.page else 0.6 * MISALIGNED
    return cost + min(max(abs(shift) - SHIFT, 0) / INDENT_STEP, reach), restarts


def _opening_cost(
    marks: Sequence[Mark], kept: tuple[_Level, ...], reading: Reading, mark: Mark, replaced: Mark | None
) -> float:
    """The cost of a new list under the last of `kept`, in place of the list that `replaced` is in."""
    assert mark.label
    above = kept[-1].reading if kept else None
    parent = marks[kept[-1].position] if kept else None
    start = reading.path[-1]
    cost = NEW_LIST + (0.0 if start <= 1 and not reading.inserted else SKIP + 1 if start == 2 else DISORDER - 1)
    if len(reading.path) > 1:
        if above and _extends(above, reading):
            return cost - NEW_LIST + (len(reading.path) - len(above.path) - 1)
        cost += (NO_PARENT if reading.path[0] == 1 else SKIP) + 2 * NO_PARENT * bool(
            above and above.family is Family.DIGIT
        )
    if replaced and not replaced.rank:
        outdented = mark.source.indent < replaced.source.indent - SHIFT
        cost += CHANGE_OF_LIST / (3 if outdented else 2 if mark.parted else 1)
    elif mark.announced:
        cost -= NEW_LIST
    elif parent and parent.rank is Rank.ASIDE:
        cost += 2 * NEW_LIST
    if parent and parent.label and above:
        cost += _likeness(marks, kept, reading, mark) + _indent_cost(parent, mark)
    return cost


def _likeness(marks: Sequence[Mark], kept: tuple[_Level, ...], reading: Reading, mark: Mark) -> float:
    """A list seldom holds another that is labelled in the same way."""
    for distance, level in enumerate(reversed(kept)):
        label = marks[level.position].label
        if level.reading is None or label is None or mark.label is None:
            break
        if level.reading.family is reading.family and len(level.reading.path) == len(reading.path):
            return LIKE_ABOVE / (1 if label.shape == mark.label.shape else 3) + NEW_LIST * (distance == 0)
    return 0.0


def _is_beside(lead: Text, item: Mark) -> bool:
    """Whether a lead-in is printed no deeper than the label of a finished item, and so is not that item's."""
    source = item.source
    hanging = source.hang is None or source.hang > source.indent + SHIFT
    beside = source.place.box and lead.place.page == source.place.page and lead.indent <= source.indent + SHIFT
    return bool(hanging and beside) and not item.chained and ends_sentence(item.body.words)


def _indent_cost(parent: Mark, mark: Mark) -> float:
    if mark.lead and _is_beside(mark.lead, parent):
        return OUTDENTED
    shift = mark.source.indent - parent.source.indent
    if parent.source.place.page != mark.source.place.page:
        return OUTDENTED * (0.5 if shift < -INDENT_STEP else 0.15)
    return OUTDENTED * (1.0 if shift < -SHIFT else 0.3 if shift <= SHIFT else 0.0)
