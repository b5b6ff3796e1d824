"""The limits table: every quantity in a provision, with its bound, subject and condition."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from msgspec.structs import replace

from slipbook.model import Provision
from slipbook.tables.bounds import Side, sides_of
from slipbook.tables.language import AUXILIARIES, MODALS, tokens_of, trimmed
from slipbook.tables.quantities import UNCLEAR, Quantity, find_quantities
from slipbook.tables.rows import NOT_COMPILED, Limit, Remark, Role
from slipbook.tables.units import SI_UNITS, UNITS, tidy
from slipbook.tables.wording import Context, Reading, closing, leads_on, opening, plain, reading_of, sentences

if TYPE_CHECKING:
    from spacy.tokens import Doc

# Most sentences hold no quantity, and this spares them the tokeniser.
_WORTH_READING = re.compile(
    r"[\d½¼¾]\)?[ -]?(?:[a-zΩ%])|met(?:re|er)|km|second|minute|hour|day|week|month|year|volt|amp|ohm|ton|cent|kilo",
    re.I,
)
_CONDITION = re.compile(
    r"\b(?:if|when(?:ever)?|where(?:ver)?|unless|except|while|provided that|subject to|in (?:the )?case|during|"
    r"in the event of)\b(?:[^,;:]|,(?= \w+ or ))*",
    re.I,
)
_FRONTED = re.compile(r"(?:on|at|for|in|after|before)\b[^,;:]{3,120}(?=[,:–—]|\s?-$)", re.I)
_QUALIFIER = re.compile(
    r"(?:on|for|in|at (?:night|stations?)|by (?:day|night)|over|with)\b(?! rear| advance| front)[^,;:]*", re.I
)
_BEFORE_SUBJECT = re.compile(r".*(?:[,;:–—]|\b(?:that|if|when|where|unless|then|but)\b)", re.I)
_LONGEST_SUBJECT = 20


def read_limits(provision: Provision, context: Context) -> Reading:
    heading = trimmed(plain(provision.heading) or context.heading)
    return reading_of(
        found
        for lead, sentence, about in _passages(provision, context)
        if _WORTH_READING.search(sentence)
        for found in _limits(lead, sentence, about or heading)
    )


def with_si(limit: Limit) -> Limit:
    unit = UNITS[limit.unit]
    return replace(
        limit, measure=unit.measure, si_value=tidy(limit.value * unit.factor), si_unit=SI_UNITS[unit.measure]
    )


def _passages(provision: Provision, context: Context) -> Iterator[tuple[str, str, str]]:
    """Each sentence, after the words that lead into it; for a cell, also what its row is about."""
    lead = " ".join(context.leads)
    for paragraph in opening(provision):
        parts = sentences(paragraph)
        for position, sentence in enumerate(parts):
            yield "" if position else lead, sentence, ""
        if parts and leads_on(parts[-1]) and not parts[-1][-1].isalnum() and parts[-1][-1] not in ",;":
            lead = f"{lead} {parts[-1]}".strip() if len(parts) == 1 else parts[-1]
        elif not lead.endswith((":", "-", "–", "—")) or lead == " ".join(context.leads):
            lead = ""
    for paragraph in closing(provision):
        yield from (("", sentence, "") for sentence in sentences(paragraph))
    for table in provision.tables:
        headings = [plain(cell.text) for cell in table.rows[table.header_rows - 1]] if table.header_rows else []
        for number, row in enumerate(table.rows):
            about = next((plain(cell.text) for cell in row if re.search(r"[^\W\d]{3}", cell.text)), "")
            for column, cell in enumerate(row):
                above = headings[column] if number >= table.header_rows and column < len(headings) else ""
                for line in cell.text.splitlines():
                    yield from ((f"{above}:" if above else "", sentence, about) for sentence in sentences(line))


def _limits(lead: str, sentence: str, about: str) -> Iterator[Limit | Remark]:
    doc = tokens_of(f"{lead} {sentence}".strip())
    own_start = len(tokens_of(lead)) if lead else 0
    quantities = [quantity for quantity in find_quantities(doc) if quantity.start >= own_start]
    if not quantities:
        return
    for index, (quantity, side) in enumerate(zip(quantities, sides_of(doc, quantities, own_start), strict=True)):
        if quantity.unit == UNCLEAR or not UNITS[quantity.unit].listed:
            yield Remark(Limit.TABLE, NOT_COMPILED, _reason(doc, quantity), quote=sentence)
            continue
        following = next((q.start for q in quantities[index + 1 :] if q.start > quantity.end + 1), len(doc))
        yield with_si(
            Limit(
                quote=doc.text if side.start is not None and side.start < own_start else sentence,
                value=quantity.value,
                unit=quantity.unit,
                bound=side.bound,
                strict=side.strict,
                role=side.role,
                subject=_subject(doc, quantity, side) or about,
                condition=_condition(doc, quantities, quantity, following),
            )
        )


def _reason(doc: "Doc", quantity: Quantity) -> str:
    printed = doc[quantity.start : quantity.end].text
    if quantity.unit == UNCLEAR:
        return f"'{printed}' can mean metres or minutes"
    return f"'{printed}' is in {quantity.unit}, which is not a unit of the limits table"


def _subject(doc: "Doc", quantity: Quantity, side: Side) -> str:
    """The words before the verb that governs the quantity."""
    verbs = MODALS if side.role is Role.LIMIT else AUXILIARIES | {"exceeds"}
    before = doc[: quantity.start]
    places = [t.i for t in before if t.lower_ in verbs] or [t.i for t in before if t.lower_ in AUXILIARIES]
    for place in reversed(places):
        words = _without_asides(doc[:place].text)
        subject = trimmed(_BEFORE_SUBJECT.sub("", words, count=1))
        if subject and not re.search(r"\b(?:and|or|which|who|it|they|this|he)$", subject, re.I):
            return " ".join(subject.split()[-_LONGEST_SUBJECT:])
    return ""


def _without_asides(words: str) -> str:
    """ "The driver, on seeing it, shall" has "The driver" for its subject."""
    return re.sub(r",[^,]*,$", "", words.strip())


def _condition(doc: "Doc", quantities: list[Quantity], quantity: Quantity, following: int) -> str:
    """The clauses that say when it holds. Those between two quantities belong to the earlier one."""
    after = (
        re.sub(r"[ ,]*\b(?:and|or)\b(?: \w+){0,2}$", "", doc[quantity.end : following].text)
        if following < len(doc)
        else doc[quantity.end :].text
    )
    opening_words = doc[: quantities[0].start].text
    whole = doc.text
    found = [m[0] for m in [_FRONTED.match(opening_words)] if m]
    found += [m[0] for m in _CONDITION.finditer(whole) if m.end() <= len(opening_words)]
    found += [m[0] for m in [_QUALIFIER.match(after)] if m]
    found += [m[0] for m in _CONDITION.finditer(after)]
    clauses = [trimmed(re.sub(r"\W+(?:and|or)\W*$", "", clause)) for clause in found]
    kept = [c for n, c in enumerate(clauses) if " " in c and not any(c in other for other in clauses[:n])]
    return "; ".join(kept)
