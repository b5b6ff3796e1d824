"""Parts running words at an "and" or "or" that joins two conditions, and never at one that joins two nouns."""

from typing import TYPE_CHECKING

from slipbook.tables.language import AUXILIARIES, trimmed, word_at

if TYPE_CHECKING:
    from spacy.tokens import Doc

DETERMINERS = frozenset(["the", "a", "an", "no", "all", "any", "every", "each", "such", "he", "she", "it", "they", "his", "her", "its", "their", "there", "this", "these"])
PREPOSITIONS = frozenset(["under", "in", "with", "on", "by", "for", "at", "after", "during", "as", "upon", "to", "from", "upto", "up", "of", "over", "into", "through"])
SUBORDINATORS = frozenset(["which", "who", "whom", "whose", "that", "where", "when", "if", "whether", "as", "while", "because"])
_REPEATED = frozenset({"unless", "until", "till", "except", "if", "that", "provided"})
_FINITE = AUXILIARIES | frozenset(
    ["receives", "sees", "carries", "gives", "obtains", "holds", "shows", "exhibits", "finds", "exists", "exceeds", "gets", "becomes", "remains", "comes", "stops", "arrives", "passes", "satisfies", "ensures", "permits", "authorises", "authorizes", "confirms", "possesses", "certifies", "displays"]
)
_SHORTEST_IN_LIST = 6
_LONGEST_SUBJECT = 14


class UnclearError(Exception):
    """The wording can be read two ways; the message says why."""


def parted(doc: "Doc", *, in_list: bool) -> tuple[str, list[str]]:
    """The outermost joiner and the conditions that it joins, each given the words it shares with the first.

    The items of a list are already the drafter's own units, so there only long clauses are parted.
    """
    joiners = _joiners(doc)
    marked = [i for i in joiners if word_at(doc, i - 1) == ";"]
    repeated = [i for i in joiners if word_at(doc, i + 1) in _REPEATED and _repeats(doc, i)]
    plain = _between_clauses(doc, joiners) + [i for i in joiners if _between_phrases(doc, i, in_list=in_list)]
    if in_list and not _long_enough(doc, sorted(set(plain))):
        plain = []
    after_comma = [i for i in plain if word_at(doc, i - 1) == ","]
    mixed = len({doc[i].lower_ for i in plain}) > 1
    cuts = sorted(set(marked or repeated or (after_comma if mixed and after_comma else plain)))
    words = {doc[i].lower_ for i in cuts}
    if len(words) > 1:
        raise UnclearError("the condition mixes 'and' with 'or', and nothing shows how they group")
    return (words.pop() if words else "and"), _pieces(doc, cuts)


def _joiners(doc: "Doc") -> list[int]:
    found, depth = [], 0
    for token in doc[: len(doc) - 1]:
        depth = max(0, depth + (token.text == "(") - (token.text == ")"))
        if (
            token.i
            and not depth
            and token.lower_ in ("and", "or")
            and "/" not in (doc[token.i - 1].text, doc[token.i + 1].text)
        ):
            found.append(token.i)
    return found


def _repeats(doc: "Doc", index: int) -> bool:
    """ "And unless" begins a new condition; "and that" does so only if no earlier "that" is there to go on from."""
    word = word_at(doc, index + 1)
    if word not in ("that", "if"):
        return True
    earlier = [token.i for token in doc[1:index] if token.lower_ == word]
    return all(word_at(doc, i - 1) in ("and", "or") for i in earlier) and word_at(doc, index + 2) not in (
        "any",
        "necessary",
    )


def _verbs(doc: "Doc") -> list[int]:
    return [token.i for token in doc if token.lower_ in _FINITE and word_at(doc, token.i - 1) not in {"to", *_FINITE}]


def _between_clauses(doc: "Doc", joiners: list[int]) -> list[int]:
    """Between two finite verbs, the one joiner that can begin the second one's clause."""
    verbs, cuts = _verbs(doc), []
    for left, right in zip(verbs, verbs[1:], strict=False):
        fitting = [i for i in joiners if left < i < right and _begins_clause(doc, i, right)]
        for preferred in (
            [i for i in fitting if i + 1 == right or word_at(doc, i - 1) == ","],
            [i for i in fitting if word_at(doc, i + 1) in DETERMINERS],
        ):
            fitting = preferred if len(fitting) > 1 and preferred else fitting
        start = cuts[-1] if cuts else 0
        # After "which" or "that", the next clause may belong to it rather than to the rule.
        inner = any(token.lower_ in SUBORDINATORS for token in doc[start + 1 : fitting[0]]) if fitting else False
        if len(fitting) == 1 and (not inner or word_at(doc, fitting[0] - 1) == ","):
            cuts.append(fitting[0])
    return cuts


def _begins_clause(doc: "Doc", joiner: int, verb: int) -> bool:
    subject = [token.lower_ for token in doc[joiner + 1 : verb]]
    if (
        len(subject) > _LONGEST_SUBJECT
        or SUBORDINATORS.intersection(subject)
        or {"unless", "until"}.intersection(subject)
    ):
        return False
    return not subject or not (subject[0].endswith(("ed", "ly")) or subject[0] in PREPOSITIONS or "," in subject)


def _between_phrases(doc: "Doc", index: int, *, in_list: bool) -> bool:
    """ "Under special instructions or in an emergency"; "clear for A, or for B"."""
    word = word_at(doc, index + 1)
    if word not in PREPOSITIONS | {"when", "where"} or word in ("to", "from", "of"):
        return False
    before = [token.lower_ for token in doc[:index]]
    if before[-1] == "," and word in before:
        return True
    bare = not _FINITE.intersection(before) and not SUBORDINATORS.intersection(before[1:])
    return not in_list and bare and before[0] in PREPOSITIONS and len(before) > 2


def _long_enough(doc: "Doc", cuts: list[int]) -> bool:
    edges = [-1, *cuts, len(doc)]
    sizes = (
        sum(token.is_alpha for token in doc[start + 1 : end]) for start, end in zip(edges, edges[1:], strict=False)
    )
    return all(size >= _SHORTEST_IN_LIST for size in sizes)


def _pieces(doc: "Doc", cuts: list[int]) -> list[str]:
    ends = [*cuts, len(doc)]
    pieces = [trimmed(doc[: ends[0]].text)]
    for cut, end in zip(cuts, ends[1:], strict=True):
        start = cut + 1 + (word_at(doc, cut + 1) in _REPEATED)
        pieces.append(trimmed(f"{_shared(doc, ends[0], start)} {doc[start:end].text}"))
    return pieces


def _shared(doc: "Doc", first_end: int, start: int) -> str:
    """The words that a later condition leaves out: "it" in "it is clear and is blocked back"."""
    word = word_at(doc, start)
    verbs = [i for i in _verbs(doc) if i < first_end]
    if not verbs:
        return ""
    if word in _FINITE:
        return doc[: verbs[0]].text
    same = [token.i for token in doc[verbs[0] : first_end] if token.lower_ == word and word in PREPOSITIONS]
    return (
        doc[: same[0]].text
        if same
        and not any(
            i >= start
            for i in _verbs(doc)
            if word_at(doc, i - 2) not in SUBORDINATORS and not any(t.lower_ in SUBORDINATORS for t in doc[start:i])
        )
        else ""
    )
