"""Reads one paper: its frame, its items and their deltas, and what is left over."""

import re
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from slipbook.extract.pages import Element, Line, lines_of
from slipbook.extract.slip import noise, reconcile
from slipbook.extract.slip.attachments import attachment_start, items_of_pages, wording_of
from slipbook.extract.slip.body import Body
from slipbook.extract.slip.cells import infer_orders
from slipbook.extract.slip.dates import force_in
from slipbook.extract.slip.deltas import deltas_of
from slipbook.extract.slip.frame import SUBJECT, framed, title_number
from slipbook.extract.slip.grammar import bearings_in
from slipbook.extract.slip.items import Item
from slipbook.extract.slip.lines import Account, is_finished, places_of, text_of
from slipbook.extract.slip.terms import APPROVES, LEAVES_TO_OTHERS, terms_of
from slipbook.model import Action, Delta, Doubt, Paper, PaperKind, Role, find_citations

_NO_NUMBER = Doubt("number", "The paper orders amendments but gives no slip number; it may be a draft or a proposal.")
_OF_THE_FRAME = re.compile(
    r"(?i)\b(?:slips?|amendments?|notif\w+|concerned|acknowledg\w+|circulat\w+|copy|letter|approval|pasted)\b"
)
_RULE_LIKE = re.compile(r"(?i)\b(?:shall|must|should|will|may)\b")
_WORDS_IN_A_RULE = 6


def read_paper(elements: Sequence[Element], file: str) -> Paper:
    """The paper that the elements make up."""
    account = Account(file, elements)
    body = Body(elements, account)
    head, tail = (body.head, body.tail) if body.items else (body.tail, [])
    start = attachment_start(tail or head) if tail or not body.items else None
    pages = [] if start is None else (tail or head)[start:]
    head, tail = (head, tail[:start]) if body.items else (head[:start], [])
    furniture = account.lines_in(Role.FURNITURE)
    above = [*lines_of(head), *(line for line in furniture if title_number(line.text) or line.page == 1)]
    tags = " ".join(text_of(item.sources) for item in body.items[:3])
    paper = framed(above, list(lines_of([*body.between, *tail])), tags)
    letter = text_of([*head, *body.between, *tail])
    items = _amending(body.items, account)
    if paper.number is None and (not items or LEAVES_TO_OTHERS.search(text_of(elements))):
        return _without_amendments(paper, elements, account, found_items=bool(body.items))
    items += _attached(items, pages, letter, account)
    deltas = _deltas(paper, items, account)
    if not deltas:
        account.leave(
            [e for e in head if not _is_known(e)] or list(elements), "No amendment was recognised in this slip."
        ) if not _bearings(paper, [*head, *tail], account) and not account.unread else None
    else:
        _check_outside(head, [*body.between, *tail], deltas, account)
    _check_count(tail, deltas, account)
    deltas = _in_force([*_bearings(paper, [*head, *body.between, *tail], account, deltas), *deltas], letter)
    return replace(
        paper,
        kind=PaperKind.SLIP,
        deltas=tuple(deltas),
        unread=tuple(sorted(account.unread, key=lambda passage: passage.place.page)),
        doubts=() if paper.number else (_NO_NUMBER,),
        lines=account.passages(),
    )


def _is_known(element: Element) -> bool:
    return (
        isinstance(element, Line) and len(element.text.split()) <= _WORDS_IN_A_RULE and not noise.is_hindi(element.text)
    )


def _amending(items: Sequence[Item], account: Account) -> list[Item]:
    """The items that order something. One that holds wording but no order that can be made out is left unread."""
    amending = []
    for item in items:
        _drop_end_marks(item, account, last=item is items[-1])
        if not item.orders and (item.new or item.old) and not infer_orders(item, account):
            continue
        if item.orders and (item.subject or item.compared or item.said):
            amending.append(item)
        elif item.new or item.old or (item.in_cells and item.addresses):
            account.leave(item.sources, "This may be an amendment, but it was not understood.")
    return amending


def _drop_end_marks(item: Item, account: Account, *, last: bool) -> None:
    """A rule of dashes parts items, and stars end the paper. Between items, stars may stand for words left out."""
    marks = r"[-_=—–*xX\s]{3,}|[-\s]*o0?o[-\s]*" if last else r"[-_=—–\s]{3,}"
    while item.new and isinstance(item.new[-1], Line) and re.fullmatch(marks, item.new[-1].text):
        account.mark([item.new.pop()], Role.FURNITURE)


def _attached(items: list[Item], pages: list[Element], letter: str, account: Account) -> list[Item]:
    """Gives enclosed pages to the item that waits for them; gives items for pages that stand alone."""
    if not pages:
        return []
    waiting = [item for item in items if item.orders and item.awaits_wording]
    if len(waiting) == 1 and (waiting[0].enclosed or waiting[0] is items[-1]):
        wording = wording_of(pages)
        if waiting[0].enclosed and re.fullmatch(r"(?i)(?:annexure|enclosure)\W*\w{0,4}\W*", text_of(wording[:1])):
            wording = wording[1:]
        waiting[0].take(*wording)
        account.mark(wording, Role.WORDING)
        return []
    if not items and (found := items_of_pages(pages, letter, account)):
        return found
    given = set(re.findall(r"\w{4,}", " ".join(text_of(item.new) for item in items).lower()))
    printed = set(re.findall(r"\w{4,}", text_of(pages).lower()))
    if items and (
        noise.REPLACEMENT_PAGE.match(text_of(pages[:1])) or (given and len(given & printed) * 2 > len(given))
    ):
        account.mark(pages, Role.FRAME, "pages that repeat the items")
    else:
        account.leave(pages, "No item refers to these enclosed pages.")
    return []


def _deltas(paper: Paper, items: list[Item], account: Account) -> list[Delta]:
    if paper.book == "G&SR":
        reconcile.with_series(items, general=(paper.number or "").startswith("G.S.R."))
    reconcile.without_summaries(items)
    reconcile.numbered_before_the_slip(items)
    reconcile.with_item_numbers(items)
    reconcile.with_parts_told_apart(items)
    return reconcile.without_repeats(
        [(item, delta) for item in items if item.orders for delta in deltas_of(item, account)]
    )


def _paragraphs(elements: Sequence[Element]) -> Iterator[list[Element]]:
    paragraph: list[Element] = []
    for element in elements:
        last = paragraph[-1] if paragraph else None
        runs_on = (
            isinstance(last, Line) and isinstance(element, Line) and last.page == element.page and not element.opens
        )
        if paragraph and not (
            runs_on and not is_finished(text_of(paragraph[-1:])) and len(text_of(paragraph[-1:]).split()) > 5
        ):
            yield paragraph
            paragraph = []
        paragraph.append(element)
    if paragraph:
        yield paragraph


def _check_outside(head: Sequence[Element], rest: Sequence[Element], deltas: Sequence[Delta], account: Account) -> None:
    """Leaves for a person whatever stands outside the items and may be an amendment or a rule's wording."""
    touched = [address for delta in deltas for address in (delta.target, delta.new_address, delta.anchor) if address]
    for elements, in_head in ((head, True), (rest, False)):
        for paragraph in _paragraphs(elements):
            text = text_of(paragraph)
            cited = [citation.address for citation in find_citations(text)]
            announced = all(any(reconcile.related(address, other) for other in touched) for address in cited)
            frames = noise.is_preamble(text) or noise.is_closing(text) or SUBJECT.match(text) or title_number(text)
            if noise.may_amend(text) and not (
                announced and (frames or (cited and not noise.sounds_like_an_order(text)))
            ):
                account.leave(paragraph, "This may be an amendment, but it was not understood.")
            elif not in_head and not frames and _is_stray_wording(paragraph, text):
                account.leave(paragraph, "This reads like a rule's wording, but stands outside every item.")


def _check_count(tail: Sequence[Element], deltas: Sequence[Delta], account: Account) -> None:
    """`The above 12 amendments` tells whether an item has been lost."""
    found = len({delta.item for delta in deltas})
    for line in lines_of(tail):
        counted = re.match(r"(?i)\s*the\sabove\s(\d{1,3})\s(?:amendment|item|correction)", line.text)
        if counted and int(counted[1]) > found and not account.unread and all(delta.item for delta in deltas):
            account.leave([line], f"The slip counts {counted[1]} items, but {found} were found.")


def _is_stray_wording(paragraph: Sequence[Element], text: str) -> bool:
    if not isinstance(paragraph[0], Line):
        return (
            len(text.split()) > _WORDS_IN_A_RULE
            and not noise.is_hindi(text)
            and bool(re.search(r"\d\.\d|[a-z]{3} [a-z]{3}", text))
        )
    return len(text.split()) > _WORDS_IN_A_RULE and bool(_RULE_LIKE.search(text)) and not _OF_THE_FRAME.search(text)


def _bearings(paper: Paper, elements: Sequence[Element], account: Account, deltas: Sequence[Delta] = ()) -> list[Delta]:
    """Supersessions and cancellations that the subject or the covering sentences mention."""
    known = {delta.bearing for delta in deltas}
    found = []
    for paragraph in _paragraphs(elements):
        text = text_of(paragraph)
        if not re.search(r"(?i)super[sc]e|modification|cancel|withdr|abeyance", text):
            continue
        for order in bearings_in(text):
            if order.bearing and order.bearing not in known and order.bearing.slip != paper.number:
                known.add(order.bearing)
                account.mark(paragraph, Role.INSTRUCTION)
                places = places_of(((element.page, element.box) for element in paragraph), account.file)
                found.append(Delta(Action.OTHER, bearing=order.bearing, instruction=text, places=places))
    return found


def _in_force(deltas: Sequence[Delta], letter: str) -> list[Delta]:
    """What the frame says of coming into force holds for each delta that says nothing itself."""
    force = force_in(letter)
    if force is None:
        return list(deltas)
    doubts = (force.doubt,) if force.doubt else ()
    return [
        delta if delta.in_force else replace(delta, in_force=force.day, doubts=(*delta.doubts, *doubts))
        for delta in deltas
    ]


def _without_amendments(paper: Paper, elements: Sequence[Element], account: Account, *, found_items: bool) -> Paper:
    """An approval, a circular, or no paper at all."""
    furniture = {id(line) for line in account.lines_in(Role.FURNITURE)}
    lines = [line for line in lines_of(elements) if id(line) not in furniture and line.text.strip()]
    text = text_of(lines)
    at = next((index for index, line in enumerate(lines) if SUBJECT.match(line.text)), None)
    is_letter = (at is not None or bool(paper.reference)) and (
        paper.issued is not None or (at is not None and bool(paper.issuer))
    )
    account.unread.clear()
    if not is_letter or noise.is_hindi(text):
        account.leave(
            lines,
            "The paper is in Hindi, which is not read."
            if noise.is_hindi(text)
            else "This is not a slip, an approval or a circular.",
        )
        return replace(paper, unread=tuple(account.unread), lines=account.passages())
    account.mark(lines, Role.FRAME)
    rest = lines[0 if at is None else at :]
    opening = next(_paragraphs(rest), [])
    rest = [
        line
        for line in rest[len(opening) if at is not None else 0 :]
        if not re.match(r"(?i)\W*ref\w*\s?[:.-]", line.text)
    ]
    terms = terms_of(rest, paper.subject, account.file)
    account.mark([line for line in rest if " ".join(line.text.split()) in terms.text], Role.WORDING, "terms")
    if not LEAVES_TO_OTHERS.search(text):
        for paragraph in _paragraphs(rest):
            if noise.sounds_like_an_order(re.sub(r"^\W*\w{1,3}[.)]\s*", "", text_of(paragraph))):
                account.leave(paragraph, "This may be an amendment, but it was not understood.")
    approves = (
        (APPROVES.search(text)
        and not LEAVES_TO_OTHERS.search(text))
        or re.search(r"(?i)^(?:approval|sanction|dispensation)\b", paper.subject)
    )
    kind = PaperKind.APPROVAL if approves else PaperKind.CIRCULAR
    return replace(paper, kind=kind, terms=terms, unread=tuple(account.unread), lines=account.passages())
