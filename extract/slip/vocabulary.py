"""The drafter's words, by what they do in an instruction. Tense and mood carry nothing: "may be" is an order."""

from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

FILLER = "filler"
JOIN = "join"
WORD = "word"

_VERBS = {
    "REPLACE": "replace substitute",
    "AMEND": "amend revise modify reword recast redraft rephrase correct change update alter rewrite rewritten",
    "READ": "read",
    "INSERT": "insert add incorporate introduce include append",
    "DELETE": "delete omit omitted remove repeal dropped expunge",
    "RENUMBER": "renumber reletter rename redesignate numbered lettered shifted moved become convert",
    "DIVIDE": "divide split bifurcate",
    "MERGE": "merge clubbed combine amalgamate",
    "CANCEL": "cancel cancelled withdraw withdrawn rescind revoke",
    "SUPERSEDE": "supersede supercede",
}
_OTHERS = {
    "SUPERSESSION": "supersession supercession suppression",
    "MODIFICATION": "modification",
    "ABEYANCE": "abeyance",
    "REST": "subsequent remaining succeeding consequent",
    "after": "after below beneath",
    "before": "before above",
    "in": "in within against from under of",
    "with": "with by",
    "as": "as",
    "for": "for",
    "to": "to into",
    "between": "between",
    JOIN: "and & then also but thereafter consequently hence similarly likewise",
    FILLER: """the a an shall will should may must please kindly be is are was were has have been being hereby now stand
        stands existing present current extant old new fresh additional following respectively accordingly entire
        entirely whole fully completely all said same it they this these further therefore duly suitably thus
        thereof therein thereto thereunder text contents content provision provisions wording entry entries
        rule rules para paras paragraph paragraphs clause clauses sub subrule subpara item items no nos sr srs gr grs
        one two three four occurring appearing given mentioned contained kept held treated partial partially
        immediately newly henceforth undermentioned""",
}
_SHORTEST_MISSPELT = 6
_TWO_SLIPS_FROM = 10

VERBS = frozenset(_VERBS)


def _inflected(verb: str) -> set[str]:
    stem = verb.removesuffix("e")
    return {verb, f"{verb}s", f"{stem}ed", f"{stem}ing", verb.removesuffix("y") + "ied"}


_KINDS = {form: kind for kind, verbs in _VERBS.items() for verb in verbs.split() for form in _inflected(verb)}
# "Rule 4 reads as under" quotes the rule; only "shall read" changes it.
del _KINDS["reads"], _KINDS["reading"]
_KINDS |= {word: kind for kind, words in _OTHERS.items() for word in words.split()}
_OFTEN_MISSPELT = sorted(
    {
        form
        for verb in [
            "replace",
            "substitute",
            "amend",
            "revise",
            "modify",
            "insert",
            "delete",
            "omit",
            "renumber",
            "reletter",
        ]
        for form in _inflected(verb)
    }
    | {"omitted", "incorporated", "following", "existing", "respectively", "supersession", "cancelled", "abeyance"}
)
_REAL_WORDS = frozenset(
    ["inverted", "emitted", "devised", "exiting", "depleted", "placed", "mended", "number", "numbers"]
)


@lru_cache(maxsize=4096)
def kinds_of(word: str) -> tuple[str, ...]:
    """`sustituted` gives (REPLACE,), and `replacedwith`, which is two words, gives (REPLACE, with)."""
    word = word.lower().replace("-", "")
    if word in _KINDS:
        return (_KINDS[word],)
    if len(word) < _SHORTEST_MISSPELT or word in _REAL_WORDS:
        return (WORD,)
    for cut in range(len(word) - 2, 1, -1):
        first, second = _KINDS.get(word[:cut]), _KINDS.get(word[cut:])
        if first and second:
            return first, second
    slips = 2 if len(word) >= _TWO_SLIPS_FROM else 1
    near = process.extractOne(word, _OFTEN_MISSPELT, scorer=OSA.distance, score_cutoff=slips)
    return (_KINDS[near[0]],) if near and not word.endswith(("ion", "ment", "er")) else (WORD,)
