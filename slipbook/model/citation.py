"""The one grammar for citations: every usual spelling of an address, alone or in running text."""

import re
from collections.abc import Iterator

from slipbook.model.address import Address, Kind, Series, Step
from slipbook.model.errors import InputError
from slipbook.model.numerals import from_roman, to_roman
from slipbook.model.value import Value

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_NAMED = {kind.value.lower(): kind for kind in Kind if kind not in (Kind.NUMBER, Kind.CLAUSE)}
_NAMED |= {"annex": Kind.ANNEXURE, "annx": Kind.ANNEXURE}
_NAMED |= {"appendices": Kind.APPENDIX, "annexures": Kind.ANNEXURE, "notes": Kind.NOTE, "rows": Kind.ROW}
_LONGEST_RANGE = 100

_NO = r"(?:\s*(?:nos?|numbers?)(?![a-z])\s?[.:]?)?"
_SERIES = re.compile(
    r"(?:(G\s?&\s?SR)|(G\.?\s?R|General\s+Rule)|(S\.?\s?R|Subsidiary\s+Rule))(?:\.?['’]?s)?(?![a-z])\.?"
    + _NO
    + r"(?: ?[-–:](?= ?\d))?",
    re.I,
)
_FILLER = re.compile(r"((?:sub\s?-?\s?)?(?:para|rule|clause))(?:graph)?s?(?![a-z])\.?" + _NO + r"(?:-(?=\d))?", re.I)
_FORM = re.compile(
    r"form(?![a-z])"
    + _NO
    + r"\s*(?-i:([A-Z][A-Za-z]{0,3}(?:[/.-]?[A-Z]{0,2})\s?[/.-]?\s?\d{1,5}(?:-?[A-Za-z]\b)?(?:\(\w{1,4}\))?))",
    re.I,
)
_OPERATING_FORM = re.compile(r"T/(?:[A-Z]\s?)?\d{3,4}(?:\(\w{1,4}\))?(?!\w)")
_ITEM = re.compile(
    r"(?:(?:sub[\s-]?)?items?|entry|s[lr]?\.?\s?(?=no)|serial)" + _NO + r"\s*(?:(\d{1,3}[a-z]?)(?!\w)|(?=\())", re.I
)
_NAME = re.compile(rf"(?:({'|'.join(_ORDINALS)})\s+)?({'|'.join(sorted(_NAMED, reverse=True))})(?![a-z])" + _NO, re.I)
_NAME_LABEL = re.compile(
    r"\s*[-–:]?\s*['‘]?(\d{1,3}-[A-Z]{1,2}\d{1,2}|\d{1,2}/\d{1,2}|[A-Z]-\d{1,2}|\d{1,3}[A-Za-z]?|[IVXL]{1,7}(?:-[A-Z])?|[ivxl]{1,7}|[A-Z]\d{0,2})"
    r"(?![\w&]|\.\d|\.[A-Z]\.)['’]?"
)
_BARE_PART = re.compile(r"([IVXL]{1,7}|[A-Z])(?![\w&]|\.[A-Z])")
_PART_OF = re.compile(r"[IVX]{1,5}(?=\s+(?i:of\s+appendix))")
_NUMBER = re.compile(r"(\d{1,4})(?:-?([A-Z]))?(?![\w])")
_NEXT_NUMBER = re.compile(r"(?:\.|[-/](?=\d(?![\d.])))(\d{1,4}[A-Z]?)(?!\w)|\.([A-Z])(?![\w]|\.[A-Z]| [a-z])")
_CLAUSE = re.compile(r"\.?\s?\(\s?(\d{1,3}[A-Za-z]?|[ivxl]{1,7}[a-d]?|[IVXL]{1,7}|([A-Za-z])\2{0,2}|[a-z][a-d\d])\s?\)")
_JOIN = re.compile(r"\.?(,?)\s*(of|under|in|to|below)\s+(?:[-–]\s*)?(?:the\s+)?(?:existing\s+)?", re.I)
_EDITION = re.compile(r"(?:rules|G\s?&\s?SR)[\s,–-]{1,3}(?:19|20)\d\d$", re.I)
_YEAR = re.compile(r"(?:19|20)\d\d(?!\.?\d|\s?\(\w\))")
_SEPARATOR = re.compile(r"\.?\s*(?:(?:[,;]\s*)?(?:&|and\b)|[,;/]|(to\b|[-–](?=\s?\()))\s*", re.I)
_BRACKETED_LIST = re.compile(r"\.?\s?\(\s?(\w{1,5}(?:(?:\s?[-–,&]\s?|\s(?:to|and)\s)\w{1,5}){1,20})\s?\)", re.I)
_LISTED_LABEL = re.compile(r"([-–]|\bto\b)?\s?\b(?!and\b|to\b)(\w+)", re.I)
_ANNEXED = (Kind.NOTE, Kind.PROVISO, Kind.EXPLANATION, Kind.TABLE)
_QUANTITY = re.compile(r"\s?(?:km|m\b|met(?:re|er)|sec|min|hour|hr|day|%)", re.I)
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


class Citations(Value, frozen=True):
    """The addresses of a list or range, and the stretch of text that names them."""

    addresses: tuple[Address, ...]
    start: int
    end: int


class _Chain(Value, frozen=True):
    """`(b) of SR 4.01` as written: the steps that come first, and those of what holds them."""

    series: Series
    head: list[Step]
    outer: list[Step]
    end: int

    @property
    def address(self) -> Address:
        return Address(self.series, _without_chapter(self.outer + self.head))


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
    chain = _chain(text, start)
    return Citation(chain.address, start, chain.end) if chain else None


def scan_addresses(text: str, start: int) -> Citations | None:
    """Every address of the list or range that begins at `start`: `GR 3.07(3) & (4)`, `3.65/66/67`, `18(ii to vi)`."""
    members: list[_Chain] = []
    position, ranged = start, False
    while chain := _chain(text, position):
        added = _members(text, members[-1] if members else None, chain, ranged=ranged)
        if not added:
            break
        members += added
        separator = _SEPARATOR.match(text, added[-1].end)
        if not separator:
            break
        position, ranged = separator.end(), bool(separator[1])
    if not members:
        return None
    return Citations(tuple(member.address for member in _housed(members)), start, members[-1].end)


def beside(earlier: tuple[Step, ...], later: tuple[Step, ...]) -> tuple[Step, ...]:
    """Completes a shortened citation from the one before it: after `4.08(1)(a)`, `(2)` is `4.08(2)`."""
    first = later[0]
    if first.kind is Kind.CLAUSE:
        levels = [index for index, step in enumerate(earlier) if step.kind is Kind.CLAUSE]
        alike = [index for index in levels if label_styles(earlier[index].label) & label_styles(first.label)]
        return (*earlier[: (alike or levels or [len(earlier)])[-1]], *later)
    if first.kind is not Kind.NUMBER:
        same = [index for index, step in enumerate(earlier) if step.kind is first.kind]
        return (*earlier[: same[-1]], *later) if same else later
    numbers = [index for index, step in enumerate(earlier) if step.kind is Kind.NUMBER]
    if len(later) > 1 and later[1].kind is Kind.NUMBER:
        return (*earlier[: numbers[0]], *later) if numbers else later
    if earlier[-1].kind not in (Kind.NUMBER, Kind.CLAUSE):
        return (*earlier[:-1], Step(earlier[-1].kind, first.label), *later[1:])
    return (*earlier[: numbers[-1]], *later) if numbers else later


def label_styles(label: str) -> frozenset[str]:
    """The runs that a label can belong to, each named by its first label: `v` gives `a` and `i`."""
    if label[:1].isdigit():
        return frozenset("1")
    styles = ("i" if from_roman(label) else "") + ("a" if len(set(label.rstrip("0123456789"))) == 1 else "")
    if styles == "ia" and len(label) > 1:
        styles = "i"
    return frozenset(styles.upper() if label.isupper() else styles)


def label_range(first: str, last: str) -> list[str]:
    """`ii` to `iv` gives ii, iii, iv. Labels that make no rising run give nothing."""
    low, high = from_roman(first), from_roman(last)
    if first.isdecimal() and last.isdecimal():
        labels = [str(number).zfill(len(first)) for number in range(int(first), int(last) + 1)]
    elif low and high and last.lower() != "l":
        labels = [to_roman(number) for number in range(low, high + 1)]
    elif len(first) == len(last) == 1 and first.isalpha() and last.isalpha():
        labels = [chr(code) for code in range(ord(first.lower()), ord(last.lower()) + 1)]
    else:
        return []
    return [label.upper() if first.isupper() else label for label in labels] if len(labels) <= _LONGEST_RANGE else []


def _members(text: str, before: _Chain | None, chain: _Chain, *, ranged: bool) -> list[_Chain]:
    """What one more entry adds to a list; nothing if it cannot belong there."""
    head, series, end = chain.head, chain.series, chain.end
    if before:
        if not head[0].label or _QUANTITY.match(text, end):
            return []
        if before.head[-1].label == "k" and head == [Step(Kind.CLAUSE, "I")]:
            head = [Step(Kind.CLAUSE, "l")]  # The two look alike in print.
        if chain.outer and before.head[0].kind is Kind.ROW and len(head) == 1:
            head = [Step(Kind.ROW, head[0].label)]
        elif not series and (not before.outer or head[0].kind is Kind.CLAUSE or ranged):
            head = list(beside(tuple(before.head), tuple(head)))
        series = series or (Series.NONE if (chain.outer + head)[0].kind in _OUTER else before.series)
    outer = chain.outer or (before.outer if before and head[0].kind in (Kind.CLAUSE, Kind.ROW) else [])
    heads = [head]
    if ranged and before:
        labels = label_range(before.head[-1].label, head[-1].label)[1:] if before.head[:-1] == head[:-1] else []
        heads = [[*head[:-1], Step(head[-1].kind, label)] for label in labels]
    elif (listed := _BRACKETED_LIST.match(text, end)) and (labels := _listed_labels(listed[1])):
        heads = [[*head, Step(Kind.CLAUSE, label)] for label in labels]
        held = _held(text, _Chain(series, head, outer, listed.end()))
        series, outer, end = held.series, held.outer, held.end
    return [_Chain(series, steps, outer, end) for steps in heads]


def _listed_labels(listed: str) -> list[str]:
    """`ii to iv, vi` gives ii, iii, iv, vi; a remark in brackets gives nothing."""
    labels: list[str] = []
    for ranged, label in _LISTED_LABEL.findall(listed):
        added = label_range(labels[-1], label)[1:] if ranged and labels else [label]
        if not added or not _CLAUSE.fullmatch(f"({label})"):
            return []
        labels += added
    return labels


def _housed(members: list[_Chain]) -> list[_Chain]:
    """In `(b) and (c) of rule 5`, what holds the last holds those before it."""
    housed = members[-1:]
    for member in members[-2::-1]:
        after = housed[0]
        alike = member.head[0].kind is after.head[0].kind
        if alike and not member.outer and after.outer and _nests(member.series, member.head, after.outer):
            member = _Chain(member.series or after.series, member.head, after.outer, member.end)
        housed.insert(0, member)
    return housed


def _chain(text: str, start: int) -> _Chain | None:
    series, steps, end = _segment(text, start)
    return _held(text, _Chain(series, steps, [], end)) if steps else None


def _held(text: str, chain: _Chain) -> _Chain:
    """Reads on through each "of", "under" and the like."""
    while (joined := _JOIN.match(text, chain.end)) and not _YEAR.match(text, joined.end()):
        series, outer, end = _segment(text, joined.end())
        inner = chain.outer + chain.head
        if not outer or not _nests(chain.series, inner, outer) or not _joins(joined, inner[0], outer):
            break
        chain = _Chain(chain.series or series, chain.head, outer + chain.outer, end)
    return chain


def _joins(joined: re.Match[str], inner: Step, outer: list[Step]) -> bool:
    """A Note stands below its rule, but a clause below another is its neighbour, and "to" makes a range."""
    word = joined[2].lower()
    if word == "in":
        return not joined[1] and outer[0].kind not in (Kind.CLAUSE, *_ANNEXED[:-1])
    if word in ("to", "below"):
        return outer[0].kind is not inner.kind and (inner.kind in _ANNEXED or outer[-1].kind in _OUTER)
    return True


def _nests(series: Series, inner: list[Step], outer: list[Step]) -> bool:
    """Tells "5.3 of Appendix II" from two citations that only stand together."""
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
    announced: list[str] = []
    while True:
        if not steps and (prefix := _SERIES.match(text, position)):
            series = Series.GR if prefix[2] else Series.SR if prefix[3] else Series.NONE
            position = _skip(text, prefix.end())
        filler = _FILLER.match(text, position)
        if filler:
            # "rule 3, rule 4" is a list, where "rule 3, clause (a)" is one address.
            if steps and (filler[1].lower() in announced):
                return series, steps, end
            announced.append(filler[1].lower())
            position = _skip(text, filler.end())
            if not steps and _SERIES.match(text, position):
                continue
        found, position = _piece(text, position, steps, announced=bool(filler))
        if not found or (not steps and _EDITION.search(text, start, position)):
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
    if not before and (form := _OPERATING_FORM.match(text, position)):
        return [Step(Kind.FORM, form[0])], form.end()
    if (last is None or last.kind is Kind.TABLE) and (item := _ITEM.match(text, position)):
        return ([Step(Kind.ROW, item[1])], item.end()) if item[1] else _numbers(text, item.end())
    if name := _NAME.match(text, position):
        return _named(text, name, before)
    if (
        last
        and last.label
        and last.kind in (Kind.APPENDIX, Kind.ANNEXURE)
        and (part := _BARE_PART.match(text, position))
    ):
        return [Step(Kind.PART, part[1])], part.end()
    if not before and (part := _PART_OF.match(text, position)):
        return [Step(Kind.PART, part[0])], part.end()
    if numbered and not announced:
        return [], position
    return _numbers(text, position)


def _named(text: str, name: re.Match[str], before: list[Step]) -> tuple[list[Step], int]:
    kind = _NAMED[name[2].lower()]
    if before and (kind is before[-1].kind or (kind in _OUTER and kind is not Kind.ANNEXURE)):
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
