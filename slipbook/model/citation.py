"""The one grammar for citations: every usual spelling of an address, alone or in running text."""

import re
from collections.abc import Iterator

from slipbook.model.address import Address, Kind, Series, Step
from slipbook.model.errors import InputError
from slipbook.model.value import Value

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_NAMED = {kind.value.lower(): kind for kind in Kind if kind not in (Kind.NUMBER, Kind.CLAUSE)}
_NAMED |= {"annex": Kind.ANNEXURE, "annx": Kind.ANNEXURE}

_NO = r"(?:\s*no(?![a-z])\s?[.:]?)?"
_SERIES = re.compile(r"(?:(G\s?&\s?SR)|(G\.?\s?R)|(S\.?\s?R))(?:'?s)?(?![a-z])\.?" + _NO, re.I)
_FILLER = re.compile(r"(?:sub[\s-]?)?(?:para(?:graph)?|rule|clause)s?(?![a-z])\.?" + _NO, re.I)
_FORM = re.compile(r"form(?![a-z])" + _NO + r"\s*(?-i:([A-Z]{1,4}(?:[/.-]?[A-Z]{0,2})\s?[/.-]?\s?\d{1,5}\w?))", re.I)
_ITEM = re.compile(r"(?:item|s(?:l|r)?\.?\s?(?=no)|serial)" + _NO + r"\s*(\d{1,3}[a-z]?)(?!\w)", re.I)
_NAME = re.compile(rf"(?:({'|'.join(_ORDINALS)})\s+)?({'|'.join(sorted(_NAMED, reverse=True))})(?![a-z])" + _NO, re.I)
_NAME_LABEL = re.compile(
    r"\s*[-–:]?\s*['‘]?(\d{1,3}-[A-Z]{1,2}\d{1,2}|\d{1,3}[A-Za-z]?|[IVXL]{1,7}(?:-[A-Z])?|[ivxl]{1,7}|[A-Z]\d{0,2})"
    r"(?![\w&]|\.\d|\.[A-Z]\.)['’]?"
)
_BARE_PART = re.compile(r"([IVXL]{1,7}|[A-Z])(?![\w&]|\.[A-Z])")
_NUMBER = re.compile(r"(\d{1,4})(?:-?([A-Z]))?(?![\w])")
_NEXT_NUMBER = re.compile(r"(?:\.|[-/](?=\d(?![\d.])))(\d{1,4}[A-Z]?)(?!\w)|\.([A-Z])(?![\w]|\.[A-Z]| [a-z])")
_CLAUSE = re.compile(r"\.?\s?\(\s?(\d{1,3}[A-Za-z]?|[ivxl]{1,7}|[IVXL]{1,7}|([A-Za-z])\2?|[a-z]\d)\s?\)")
_JOIN = re.compile(r"\.?,?\s*(?:of|under|in|to|below)\s+(?:the\s+)?", re.I)
_GAP = re.compile(r"[,\s]*")
_OUTER = (Kind.FRONT, Kind.CHAPTER, Kind.APPENDIX, Kind.ANNEXURE, Kind.FORM)
_LEAD = re.compile(
    r"(?<![\w&.])(?:G\s?&\s?SR|[GS]\.?\s?R|(?i:sub|para|rule|clause|appendix|annex|chapter|note|proviso))"
)


class Citation(Value, frozen=True):
    """An address, and the stretch of text that names it."""

    address: Address
    start: int
    end: int


def parse_address(text: str) -> Address:
    """`Para 5.3(b) of Appendix XIII` gives the address that prints as `Appendix XIII 5.3(b)`."""
    cleaned = " ".join(text.split())
    found = scan_address(cleaned, 0)
    if found is None or cleaned[found.end :].strip(" .:-"):
        raise InputError(f"'{text}' is not an address; write it like 7.3.4, SR 3.78.2(e) or Appendix II 5")
    return found.address


def find_citations(text: str) -> Iterator[Citation]:
    """The citations in running text that begin with a word such as GR, Rule, Para or Appendix."""
    position = 0
    while lead := _LEAD.search(text, position):
        found = scan_address(text, lead.start())
        if found and any(step.label for step in found.address.steps):
            yield found
            position = found.end
        else:
            position = lead.end()


def scan_address(text: str, start: int) -> Citation | None:
    """The longest address that begins at `start`. Parts joined by "of" or "under" run from inner to outer."""
    series, steps, end = _segment(text, start)
    if not steps:
        return None
    while joined := _JOIN.match(text, end):
        outer_series, outer, outer_end = _segment(text, joined.end())
        if not outer or not _nests(series, steps, outer):
            break
        series, steps, end = series or outer_series, outer + steps, outer_end
    return Citation(Address(series, _without_chapter(steps)), start, end)


def _nests(series: Series, inner: list[Step], outer: list[Step]) -> bool:
    """Tells "5.3 of Appendix II" from a range such as "5.3 to 5.6"."""
    first = inner[0].kind
    if first in _OUTER:
        return first in (Kind.ANNEXURE, Kind.FORM) and outer[0].kind is Kind.APPENDIX
    if first is Kind.NUMBER and (series or (len(inner) > 1 and inner[1].kind is Kind.NUMBER)):
        return outer[-1].kind not in (Kind.NUMBER, Kind.CLAUSE)
    return True


def _without_chapter(steps: list[Step]) -> tuple[Step, ...]:
    """Chapter 17, Section 8, para 1 is 17.8.1; a full number needs no chapter before it."""
    if steps[0].kind is not Kind.CHAPTER or len(steps) == 1:
        return tuple(steps)
    chapter, second, *rest = steps
    if second.kind is Kind.SECTION and chapter.label.isdigit() and second.label.isdigit():
        if [step.label for step in rest[:2]] == [chapter.label, second.label]:
            return tuple(rest)
        return (Step(Kind.NUMBER, chapter.label), Step(Kind.NUMBER, second.label), *rest)
    full = second.kind is Kind.NUMBER and (len(second.label) > 2 or (bool(rest) and rest[0].kind is Kind.NUMBER))
    return tuple(steps[1:] if full else steps)


def _segment(text: str, start: int) -> tuple[Series, list[Step], int]:
    """Reads steps, outer first, for as long as they follow one another."""
    series, position, end = Series.NONE, start, start
    steps: list[Step] = []
    while True:
        if not steps and (prefix := _SERIES.match(text, position)):
            series = Series.GR if prefix[2] else Series.SR if prefix[3] else Series.NONE
            position = _skip(text, prefix.end())
        filler = _FILLER.match(text, position)
        if filler:
            position = _skip(text, filler.end())
            if not steps and _SERIES.match(text, position):
                continue
        found, position = _piece(text, position, steps, announced=bool(filler))
        if not found:
            return series, steps, end
        steps += found
        end = position
        position = _skip(text, position)


def _skip(text: str, position: int) -> int:
    gap = _GAP.match(text, position)
    return gap.end() if gap else position


def _piece(text: str, position: int, before: list[Step], *, announced: bool) -> tuple[list[Step], int]:
    last = before[-1] if before else None
    numbered = last is not None and last.kind in (Kind.NUMBER, Kind.CLAUSE)
    if not before and (form := _FORM.match(text, position)):
        return [Step(Kind.FORM, form[1])], form.end()
    if (last is None or last.kind is Kind.TABLE) and (item := _ITEM.match(text, position)):
        return [Step(Kind.ROW, item[1])], item.end()
    if name := _NAME.match(text, position):
        return _named(text, name, before)
    if (
        last
        and last.label
        and last.kind in (Kind.APPENDIX, Kind.ANNEXURE)
        and (part := _BARE_PART.match(text, position))
    ):
        return [Step(Kind.PART, part[1])], part.end()
    if numbered and not announced:
        return [], position
    return _numbers(text, position)


def _named(text: str, name: re.Match[str], before: list[Step]) -> tuple[list[Step], int]:
    kind = _NAMED[name[2].lower()]
    if before and kind in _OUTER and (kind is not Kind.ANNEXURE or before[-1].kind is Kind.ANNEXURE):
        return [], name.start()
    if name[1]:
        return [Step(kind, str(_ORDINALS.index(name[1].lower()) + 1))], name.end()
    if label := _NAME_LABEL.match(text, name.end()):
        return [Step(kind, label[1] if kind in (Kind.ROW, Kind.NOTE) else label[1].upper())], label.end()
    return [Step(kind)], name.end()


def _numbers(text: str, position: int) -> tuple[list[Step], int]:
    """Reads `4.09-1(V)` or `(b)(ii)`."""
    steps: list[Step] = []
    if first := _NUMBER.match(text, position):
        steps.append(Step(Kind.NUMBER, first[1] + (first[2] or "")))
        position = first.end()
    while True:
        if steps and (number := _NEXT_NUMBER.match(text, position)):
            steps.append(Step(Kind.NUMBER, number[1] or number[2]))
            position = number.end()
        elif clause := _CLAUSE.match(text, position):
            steps.append(Step(Kind.CLAUSE, clause[1]))
            position = clause.end()
        else:
            return steps, position
