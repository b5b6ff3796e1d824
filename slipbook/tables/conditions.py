"""Reads a condition, and the list that completes it, as and/or logic over its clauses."""

import re
from typing import TYPE_CHECKING

from slipbook.model import Provision, Value
from slipbook.tables.clauses import UnclearError, parted
from slipbook.tables.language import tokens_of, trimmed
from slipbook.tables.logic import Group, Logic, all_of, any_of
from slipbook.tables.names import fact_name, unused
from slipbook.tables.wording import closing, is_aside, listed, opening, sentences

if TYPE_CHECKING:
    from collections.abc import Sequence

LINES = {f"{kind}_line": f"on a {kind} line" for kind in ("single", "double", "multiple")}
"""The facts for the kinds of line, of which only one can hold."""

_KIND = r"(?:single|double|multiple)"
ON_LINE = re.compile(
    rf"\b(?:on|in|for|in (?:the )?case of) (?:a |the )?{_KIND}(?:[ -]lines?)?"
    rf"(?:(?: or | and |, | ?/ ?)(?:on )?(?:a )?{_KIND}(?:[ -]lines?)?){{0,2}}(?<=[es])(?<!le)(?: sections?)?\b",
    re.I,
)
_JOINER = re.compile(r"(?:^|[\s,;.:–—-])\(?(and\s?/\s?or|and|or)\)?[\s,;.:–—-]*$", re.I)
_OPENING_JOINER = re.compile(r"(and|or)\b[ ,]*", re.I)
_REPEATED_CUE = re.compile(r"(?:(?:unless|until|that|either|if|only if|only when|only after)\b[ ,]*)+", re.I)
_ANY = re.compile(
    r"\b(?:any(?: one)? of|one (?:or more )?of|either)\b|following (?:cases|circumstances|occasions)", re.I
)
_ONLY_ANNOUNCES = re.compile(
    r"\b(?:following|as (?:under|below|follows)|conditions? \w+ below)\b|^(?:either|both|that)?$", re.I
)
_CASE = re.compile(
    r"(?:at (?:a )?stations?|in (?:the )?case of|on (?:a |the )?\w+ (?:line|gauge)|by (?:day|night))\b", re.I
)
_LABEL = re.compile(r"(?:^|(?<=[\s,;:–—-]))\(?([a-h]|[ivx]{1,4}|\d)\)\s")
_SERIES = ("a b c d e f g h", "i ii iii iv v vi vii viii", "1 2 3 4 5 6 7 8 9")


class Item(Value, frozen=True):
    """An entry of a list, with its own list if it has one."""

    text: str
    items: tuple["Item", ...] = ()
    label: str = ""

    @property
    def quote(self) -> str:
        return " ".join(filter(None, [self.label, self.text, *(item.quote for item in self.items)]))

    @property
    def joiner(self) -> str:
        """The "and" or "or" printed after it."""
        if self.items:
            return self.items[-1].joiner
        found = _JOINER.search(self.text)
        return found[1].lower() if found else ""


def items_of(provision: Provision) -> tuple[Item, ...]:
    items = []
    for child in listed(provision):
        inner = items_of(child)
        # A note can stand between a clause and the "or" that follows it.
        asides = [found[1] for aside in child.children if is_aside(aside) and (found := _JOINER.search(aside.text))]
        after = " ".join((*closing(child), *asides[-1:]))
        if inner and after:
            inner = (*inner[:-1], Item(f"{inner[-1].text} {after}", inner[-1].items, inner[-1].label))
        items.append(Item(" ".join((*opening(child), *([] if inner else [after]))).strip(), inner, child.label))
    return tuple(items)


def inline_items(text: str) -> tuple[str, tuple[Item, ...]]:
    """Parts "he has (a) a token, or (b) a ticket" into its stem and its items."""
    labels = [
        m for m in _LABEL.finditer(text) if not re.search(r"(?:clauses?|rules?|para|\d|\)) ?$", text[: m.start()])
    ]
    for series in map(str.split, _SERIES):
        found = [label for label in labels if label[1] in series]
        if len(found) > 1 and [label[1] for label in found] == series[: len(found)]:
            ends = [*(label.start() for label in found[1:]), len(text)]
            items = (Item(text[m.end() : end].strip(), label=m[0].strip()) for m, end in zip(found, ends, strict=True))
            return text[: found[0].start()], tuple(items)
    return text, ()


class Facts:
    """Gathers the facts of one rule, and the notes on how it was read, while its conditions are read."""

    def __init__(self) -> None:
        self.clauses: dict[str, str] = {}
        self.notes: list[str] = []
        self._names: dict[str, str] = {}

    def fact(self, words: str, printed: str = "") -> str:
        words = trimmed(words)
        if not re.search(r"\w", words):
            raise UnclearError("a condition is announced but its words are missing")
        if words.lower() not in self._names:
            name = self._names[words.lower()] = unused(fact_name(words), {*self.clauses, *LINES})
            self.clauses[name] = trimmed(f"{printed} {words}")
        return self._names[words.lower()]

    def line(self, phrase: str) -> Logic:
        names = [f"{kind.lower()}_line" for kind in re.findall(_KIND, phrase, re.I)]
        self.clauses |= {name: LINES[name] for name in names}
        return any_of(names)

    def scope(self, phrase: str) -> Logic:
        """ "At a class B station on double line" is two facts."""
        phrase = trimmed(phrase)
        found = ON_LINE.search(phrase)
        if not found or (found.end() < len(phrase) and (found.start() or phrase[found.end()] != ",")):
            return self.fact(phrase)
        rest = trimmed(phrase[: found.start()] + phrase[found.end() :])
        return all_of([self.line(found[0]), *([self.fact(rest)] if rest else [])])

    def condition(self, text: str, items: "Sequence[Item]" = (), *, default: str = "and") -> Logic:
        """`default` joins a list that prints no "and" or "or"; where it is empty, such a list is unclear."""
        if not items:
            text, items = inline_items(text)
        text = trimmed(text)
        if not items:
            return self._clauses(text, "", in_list=False)
        if _ONLY_ANNOUNCES.search(text):
            return self._list(items, "", "or" if _ANY.search(text) else "all" if "condition" in text else default)
        if joiner := _JOINER.search(text):
            first = Item(text)
            return self._list([first, *items], "", joiner[1].lower())
        word, pieces = parted(tokens_of(text), in_list=False)
        return _joined(
            word, [*(self._clauses(p, "", in_list=True) for p in pieces[:-1]), self._list(items, pieces[-1], "")]
        )

    def _clauses(self, text: str, printed: str, *, in_list: bool) -> Logic:
        word, pieces = parted(tokens_of(text), in_list=in_list)
        if len(pieces) == 1:
            return self.fact(text, printed)
        return _joined(word, [self._clauses(p, "" if n else printed, in_list=in_list) for n, p in enumerate(pieces)])

    def _list(self, items: "Sequence[Item]", stem: str, default: str) -> Logic:
        items = _without_bare_joiners(items)
        joiners = [
            item.joiner or (found[1].lower() if (found := _OPENING_JOINER.match(after.text)) else "")
            for item, after in zip(items, items[1:], strict=False)
        ]
        if _closes_alternatives(items, joiners):
            self.notes.append(f"The list mixes 'or' with 'and'; {items[-1].label} is read as needed in every case.")
            return all_of([self._list(items[:-1], stem, "or"), self._item(items[-1], stem, "and")])
        word = self._word(items, joiners, "or" if _ANY.search(stem) else default)
        return _joined(word, [self._item(item, re.sub(r"\s(?:either|both)$", "", stem), word) for item in items])

    def _word(self, items: "Sequence[Item]", joiners: list[str], default: str) -> str:
        words = set(joiners) - {""}
        if len(words) > 1 or words - {"and", "or"}:
            raise UnclearError("the list mixes 'and' with 'or', and nothing shows how they group")
        if words == {"or"} and not joiners[-1]:
            raise UnclearError("'or' joins some items of the list, and nothing says how the last one is joined")
        if words or len(items) == 1:
            return words.pop() if words else "and"
        if all(_CASE.match(item.text) for item in items):
            return "or"
        if not default:
            raise UnclearError("the list prints neither 'and' nor 'or'")
        if default == "and":
            self.notes.append("The list prints neither 'and' nor 'or'; all its items are read as needed.")
        return "or" if default == "or" else "and"

    def _item(self, item: Item, stem: str, word: str) -> Logic:
        parts = sentences(_JOINER.sub("", item.text)) or [""]
        text = parts[0]
        for prefix in (_OPENING_JOINER, _REPEATED_CUE):
            text = text[found.end() :] if (found := prefix.match(text)) else text
        line = ON_LINE.match(text)
        rest = trimmed(text[line.end() :] if line else text)
        if line and not (rest or item.items):
            return self.line(line[0])
        if len(parts) > 1:
            self.notes.append(f"Clause {item.label} says more than its fact: read it in full.".replace("  ", " "))
        words = f"{stem} {rest}".strip()
        if item.items and len(parts) == 1:
            logic = self.condition(words, item.items, default="")
        else:
            logic = self._clauses(
                words, text[: len(text) - len(text[line.end() :].lstrip(" ,"))].strip() if line else "", in_list=True
            )
        if not line:
            return logic
        where = self.line(line[0])
        return all_of([where, logic]) if word == "or" else any_of([Group(negated=where), logic])


def _joined(word: str, parts: list[Logic]) -> Logic:
    return any_of(parts) if word == "or" else all_of(parts)


def _without_bare_joiners(items: "Sequence[Item]") -> list[Item]:
    """An "OR" on a line of its own belongs to the item above."""
    kept: list[Item] = []
    for item in items:
        if kept and not item.items and trimmed(item.text).strip("()").lower() in ("and", "or"):
            kept[-1] = Item(f"{kept[-1].text} {item.text}", kept[-1].items, kept[-1].label)
        else:
            kept.append(item)
    return kept


def _closes_alternatives(items: "Sequence[Item]", joiners: list[str]) -> bool:
    """Whether the "and" before the last item stands apart from the "or"s above: after a full stop or a stronger mark."""
    if len(joiners) < 2 or joiners[-1] != "and" or joiners[-2] != "or" or "and" in joiners[:-1]:
        return False
    semicolons = [bool(re.search(r";\s*\w+\W*$", item.quote)) for item in items[:-1]]
    return len(sentences(items[-2].text)) > 1 or (semicolons[-1] and not any(semicolons[:-1]))
