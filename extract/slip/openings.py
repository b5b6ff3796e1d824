"""Decides whether a line opens an item. Item numbers collide with the labels of wording, so the sentence decides."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from slipbook.extract.pages import Line
from slipbook.extract.slip import noise
from slipbook.extract.slip.dates import first_date
from slipbook.extract.slip.grammar import Instruction, read_instruction
from slipbook.extract.slip.items import Item
from slipbook.extract.slip.lines import is_finished
from slipbook.extract.slip.numbers import Label, leading_label
from slipbook.extract.slip.outline import Outline, follows
from slipbook.extract.slip.scope import is_complete, within
from slipbook.extract.slip.stacked import marker_in, recital_in
from slipbook.extract.slip.wording import number_opening
from slipbook.model import Action, Address, Doubt, Kind, Value, find_citations
from slipbook.model.citation import scan_address

_WINDOW = 900
_LONGEST_HEADING = 100
_ENDS_AN_ITEM = re.compile(r"(?i)(?:;|[;,]\s*(?:and|or)|(?<!\bno)\.[\"”]?)\s*$")
_RUNS_ON = re.compile(r"(?i)of|and|&|as|the|existing|new|for|after|below|in")
_WHOLE_BOOK = re.compile(r"(?i)\b(?:wherever|throughout)\b[^\"“]{0,60}(?:manual|book|G\s?&\s?SR|said\srules|BWM)")
_BORROWED = Doubt("target", "The instruction names no rule; the rule of the item before it was taken.")


class Opening(Value, frozen=True):
    """The start of an item. With no `instruction` it is a bare tag, or a sentence that was not understood.

    `end` is the position in the lines' text up to which they are instruction. `quotes` means that old wording follows.
    """

    label: Label | None
    instruction: Instruction | None = None
    text: str = ""
    end: int = 0
    quotes: bool = False
    same_line: bool = False
    doubts: tuple[Doubt, ...] = ()


def opening_at(
    lines: Sequence[Line], item: Item | None, outline: Outline, above: str, table_follows: bool
) -> Opening | None:
    """The item that the first line opens, if any. `item` is the one still open, and `above` the line before."""
    text = _window(lines)
    label = leading_label(lines[0].text)
    if above and not label and not is_finished(above) and not re.match(r"\s*[A-Z•\d]", text):
        return None
    found = _ordered(text, label, item, outline)
    if label and _is_title(text, label, item, outline):
        return Opening(label, end=len(lines[0].text))
    if found and found.instruction and found.instruction.orders:
        return replace(found, same_line=not above and label is None)
    heading = _quotation(text, label, outline) or _heading(lines, found, label, item, outline, above, table_follows)
    if heading or (label and label.is_tag):
        return heading or Opening(label, end=label.end if label else 0)
    return _not_understood(text, label, item, outline, above)


def _is_title(text: str, label: Label, item: Item | None, outline: Outline) -> bool:
    """`Item 4: Relief trains`, with the instruction on the line below."""
    first, _, rest = text[label.end :].partition("\n")
    numbered = label.is_tag or item is None or (outline.expects(label) and not _is_inner(label, item))
    if not numbered or not first or len(first) > _LONGEST_HEADING or re.search(r"\d|\.$", first) or leading_label(rest):
        return False
    own, below = read_instruction(text[label.end :], outline.scope(label)), read_instruction(rest)
    return (
        own is None
        and below is not None
        and any(order.subject and is_complete(order.subject) for order in below.orders)
    )


def _window(lines: Sequence[Line]) -> str:
    """As much text as an instruction can take up: it never runs on into the next of a list of items."""
    texts = [lines[0].text]
    for line in lines[1:]:
        if sum(map(len, texts)) > _WINDOW or _parted(texts[-1], line.text):
            break
        texts.append(line.text)
    return "\n".join(texts)


def _parted(above: str, below: str) -> bool:
    label = leading_label(below)
    if label is None:
        return False
    if label.is_tag:
        return not _RUNS_ON.fullmatch(above.split()[-1])
    rest = below[label.end :].split()
    return bool(
        _ENDS_AN_ITEM.search(above) and rest and rest[0].lower() not in ("is", "are", "shall", "may", "of", "and", "&")
    )


def _ordered(text: str, label: Label | None, item: Item | None, outline: Outline) -> Opening | None:
    start = label.end if label else 0
    scope = outline.scope(label)
    if item and label is None and (not item.orders or (item.awaits_wording and len(item.orders) == 1)):
        scope = item.subject or scope
    instruction = read_instruction(text[start:], scope)
    sure = label is not None and (label.is_tag or outline.expects(label))
    if not (instruction and instruction.orders) and (
        noise.sounds_like_an_order(text[start:]) or (label and label.is_tag)
    ):
        loose = read_instruction(text[start:], scope, loose=True)
        instruction = loose if loose and loose.orders and (sure or item is None or loose.announces) else instruction
    if instruction is None or not instruction.orders:
        return instruction and Opening(label, instruction, text[start:], start + instruction.end)
    if not _stands_alone(instruction, text[start:], label, item):
        return None
    doubts: tuple[Doubt, ...] = ()
    if _WHOLE_BOOK.search(text[start : start + instruction.end]) and instruction.orders[0].implied:
        instruction = read_instruction(text[start:]) or instruction
    elif any(o.subject and not is_complete(o.subject) for o in instruction.orders) and item and item.subject:
        borrowed = read_instruction(text[start:], _rule_of(item.subject, instruction))
        instruction, doubts = borrowed or instruction, (_BORROWED,)
    return Opening(label, instruction, text[start:], start + instruction.end, doubts=doubts)


def _rule_of(address: Address, instruction: Instruction) -> Address:
    """What "clause (c)" or "this proviso" would belong to."""
    subject = instruction.orders[0].subject
    clause = subject is not None and subject.steps[0].kind is Kind.CLAUSE and address.steps[-1].kind is Kind.CLAUSE
    return address.parent if clause else address


def _stands_alone(instruction: Instruction, text: str, label: Label | None, item: Item | None) -> bool:
    """`(c) Deleted.` in the wording of a rule is wording, and a bare verb needs a rule in view."""
    first = instruction.orders[0]
    if first.bearing and first.bearing.slip:
        return True
    in_wording = item is not None and bool(item.orders or item.new) and any(o.takes_wording for o in item.orders)
    if first.implied:
        if first.words:
            if item and item.quoting and label is None:
                return False
            return first.target is not None or not in_wording
        headed = item is not None and not item.orders and not item.new and label is None
        tagged = label is not None and label.is_tag
        return (
            headed
            or tagged
            or (
                instruction.announces
                and (first.subject is not None or first.action is Action.INSERT)
                and (label is not None or not in_wording)
            )
        )
    terse = first.action is Action.DELETE and not re.search(
        r"(?i)\b(?:is|are|be|been|stands?|delete|omit)\b", text[: instruction.end]
    )
    if terse and in_wording and item and first.target:
        own = [order.target for order in item.orders if order.target]
        return is_complete(first.target) and not any(first.target.key[: len(a.key)] == a.key for a in own)
    return True


def _quotation(text: str, label: Label | None, outline: Outline) -> Opening | None:
    """`Existing para 4.2:` opens an item whose action comes after the old wording."""
    start = label.end if label else 0
    marker = marker_in(text[start:].split("\n")[0]) or recital_in(text[start:])
    if not marker or not marker.old or not marker.clear or not marker.addresses:
        return None
    scope = within(outline.scope(label), marker.addresses[0])
    return Opening(label, Instruction((), marker.end, scope), text[start:], start + marker.end, quotes=True)


def _heading(
    lines: Sequence[Line],
    found: Opening | None,
    label: Label | None,
    item: Item | None,
    outline: Outline,
    above: str,
    table_follows: bool,
) -> Opening | None:
    """A citation that stands above an instruction, or after a tag, sets the scope."""
    start = label.end if label else 0
    first = lines[0].text
    if found is None and len(first) <= _LONGEST_HEADING and not first.rstrip().endswith("."):
        cited = scan_address(first, start)
        divides = cited and cited.address.steps[0].kind in (Kind.CHAPTER, Kind.APPENDIX, Kind.SECTION)
        titled = label is not None and (label.is_tag or item is None or outline.expects(label))
        if (
            cited
            and is_complete(cited.address)
            and not first_date(first)
            and ((divides and not (item and item.awaits_wording)) or titled)
        ):
            found = Opening(label, Instruction((), len(first) - start, cited.address), first[start:], len(first))
    numbered = label is not None and (label.is_tag or (outline.expects(label) and not _is_inner(label, item)))
    if found is None and numbered and (number := number_opening(first[start:])) and is_complete(number.address):
        if not noise.may_amend(first):
            found = Opening(label, Instruction((), number.end, number.address), first[start:], start + number.end)
    if found is None or found.instruction is None or (above and label is None and not is_finished(above) and item):
        return None
    scope = found.instruction.scope
    if scope is not None and not is_complete(scope):
        return None
    if numbered or (item and item.label and not item.orders and not item.new and not item.addresses):
        return found
    rest = "\n".join(line.text for line in lines)[found.end :].lstrip()
    if (
        found.text.lstrip()[:3].lower() == "in "
        and re.search(r"[:–—-]\s*$", found.text[: found.instruction.end])
        and (label or not item or _item_follows(rest, scope))
    ):
        return found if not item or (label and outline.expects(label)) or _item_follows(rest, scope) else None
    return found if (_item_follows(rest, scope) if rest else table_follows) else None


def _item_follows(text: str, scope: Address | None) -> bool:
    label = leading_label(text.split("\n")[0])
    text = text[label.end if label else 0 :]
    marker = marker_in(text.split("\n")[0])
    if (label and label.is_tag) or (
        marker and marker.old and (marker.clear or re.match(r"(?i)existing\s+(?:sub|para)", text))
    ):
        return True
    instruction = read_instruction(text[:_WINDOW], scope)
    if instruction and not instruction.orders:
        return text[:3].lower() == "in " or _item_follows(text[instruction.end :].lstrip(), instruction.scope)
    return instruction is not None and not (
        label and instruction.orders[0].implied and not instruction.announces and not instruction.orders[0].words
    )


def _not_understood(text: str, label: Label | None, item: Item | None, outline: Outline, above: str) -> Opening | None:
    """An item that no form fits must not pass for the wording of the one before it."""
    start = label.end if label else 0
    if item is None or noise.is_closing(text) or noise.is_preamble(text) or (not item.orders and not item.new):
        return None
    if noise.sounds_like_an_order(text[start:]) and (not above or is_finished(above) or label):
        return Opening(label)
    if label is None or not outline.expects(label) or _is_inner(label, item):
        return None
    first = text.split("\n")[0]
    if item.new and not noise.may_amend(first) and not any(find_citations(first[:_LONGEST_HEADING])):
        item.doubts.append(Doubt("extent", f"The paragraph numbered {label.text} after this wording may belong to it."))
    return Opening(label)


def _is_inner(label: Label, item: Item | None) -> bool:
    """Whether the label could as well open the item's wording, or go on with a run of labels in it."""
    if item is None or (not any(order.takes_wording for order in item.orders) and not item.new and not item.old):
        return False
    if item.awaits_wording or any(
        order.subject and order.subject.steps[-1].label == label.text for order in item.orders
    ):
        return True
    lines = [element.text for element in (*item.old, *item.new) if isinstance(element, Line)]
    # The first label often stands on the line of the rule's number and heading.
    texts = lines + [lines[0][gap.end() :] for gap in re.finditer(r"[\s“\"—–-]+", lines[0][:200])] if lines else []
    return any(earlier and follows(earlier, label) for earlier in map(leading_label, texts))
