"""The forms in which a sentence makes an act depend on a condition."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from slipbook.model import Value
from slipbook.tables.clauses import DETERMINERS, PREPOSITIONS, SUBORDINATORS, UnclearError
from slipbook.tables.conditions import ON_LINE
from slipbook.tables.language import DASHES, MODALS, Phrases, tokens_of, trimmed, word_at

if TYPE_CHECKING:
    from spacy.tokens import Doc, Span

_ONLY = "if|when|after|where|upon|once|under|with|during|in case|in an|in the|in accordance|in exceptional|on|by|for"
_CUES = Phrases(
    {
        "unless": "unless|unless and until|until and unless|until|till|untill|until such time as|till such time",
        "except": "except|save|excepting",
        "without": "without",
        "only": "only",
        "if": "if|provided|provided that|so long as|as long as|on condition that|subject to|under the following|"
        "on the following|in the following",
        "ensure": "ensure|satisfy himself|satisfy herself|satisfy themselves|make sure|make certain|verify|ascertain",
        "": "not only|except that|without fail|without delay|without any delay|if any|if necessary|if required|"
        "if possible|if so|if need be|even if|as if|if not",
    }
)
_NEVER = r"(?:not|never|on no account|in no (?:case|circumstances?)|under no circumstances?)"
_FORBIDS = re.compile(
    rf"\b(?:(?:shall|should|must|may|will|can|is|are),? (?:also |however,? )?{_NEVER}\b(?! only),?|cannot\b)", re.I
)
_NOBODY = re.compile(
    rf"(?:^|(?<=[,;:–—-] )|(?<=\band )|(?<=\bbut )|(?<=\bthat ))(?:no(?=\s[^\d])|neither|none|nothing|{_NEVER})\b ?",
    re.I,
)
_FRONTED = re.compile(
    r"(?:on|at|in|for|when|whenever|where|wherever|while|if|during|should|except|unless|save|before|prior to|after)\b",
    re.I,
)
_ASIDE = re.compile(
    r"(?:however|further|also|but|and|similarly|normally|in other words|in addition|provided(?: further| also)? that)\b[ ,]*",
    re.I,
)
_ABOUT_TO = re.compile(
    r"(?:before|prior to)\b|should it be|.*\b(?:is|are|has|have) to be\b|.*\b(?:necessary|required|intended) to\b", re.I
)
_NEW_CLAUSE = frozenset({"and", "but", ";", ":", ",", "otherwise"})
_ORDERS = frozenset({"shall", "should", "must", "will", "may"})


class Form(Value, frozen=True):
    """An act, where it applies, and the conditions any one of which allows it. A list completes the last of them.

    `default` joins a list that prints no joiner. With `sufficient`, the words allow the act but forbid nothing.
    `rest` is what the sentence goes on to say.
    """

    act: str
    conditions: tuple[str, ...]
    scopes: tuple[str, ...] = ()
    default: str = "and"
    sufficient: bool = False
    rest: str = ""


def form_of(sentence: str) -> Form | None:
    fronts, main = fronted(sentence)
    excuses = tuple(f.split(maxsplit=1)[-1] for f in fronts if re.match(r"except|unless|save", f, re.I))
    scopes = tuple(f for f in fronts if not re.match(r"except|unless|save", f, re.I))
    doc = tokens_of(main)
    cues = [cue for cue in _CUES.find(doc) if cue.label_]
    form = _prohibition(doc, cues) or _only(doc, cues) or _check(doc, cues, scopes) or _leave(doc, cues)
    if form is None:
        forbids = excuses and _is_forbidden(doc, len(doc)) and main.rstrip().endswith(".")
        return Form(_allowed(main), excuses, scopes) if forbids else None
    scopes = tuple(scope for scope in scopes if scope != form.act)
    if form.sufficient or not _is_forbidden(doc, len(doc)):
        scopes, excuses = scopes + tuple(f for f in fronts if f not in scopes and f != form.act), ()
    return Form(form.act, excuses + form.conditions, scopes, form.default, form.sufficient, form.rest)


def fronted(sentence: str) -> tuple[list[str], str]:
    """The phrases that come before the subject, such as "On a double line", and the rest."""
    fronts: list[str] = []
    while True:
        sentence = sentence[found.end() :] if (found := _ASIDE.match(sentence)) else sentence
        end = _front_end(sentence) if _FRONTED.match(sentence) and not _NOBODY.match(sentence) else 0
        if not end:
            return fronts, sentence
        fronts.append(trimmed(sentence[:end]))
        sentence = sentence[end:].lstrip(" ,")


def _front_end(sentence: str) -> int:
    modal = re.search(r"(?<!\bas)(?<!which)(?<!that) (?:shall|should|must|may|will|can(?:not)?)\b", sentence)
    commas = list(re.finditer(r",\s*(?=(\w+))", sentence[: modal.start() if modal else 0]))
    for comma in commas:
        if comma[1].lower() in DETERMINERS or _FRONTED.fullmatch(comma[1]):
            return comma.start()
    if commas:
        return commas[-1].start()
    line = ON_LINE.match(sentence)
    return line.end() if line else 0


def _modal_before(doc: "Doc", end: int) -> int | None:
    """The last "shall" or the like before `end` that belongs to no "as may be" or "which will"."""
    modals = (t.i for t in doc[:end] if t.lower_ in MODALS and word_at(doc, t.i - 1) not in SUBORDINATORS)
    passives = (
        t.i
        for t in doc[:end]
        if re.match(r"(?:is|are) (?:not )?(?:permitted|allowed|to be)\b", doc[t.i : t.i + 4].text)
    )
    return max(modals, default=None) if any(t.lower_ in MODALS for t in doc[:end]) else max(passives, default=None)


def _is_forbidden(doc: "Doc", end: int) -> bool:
    modal = _modal_before(doc, end)
    if modal is None:
        return False
    earlier = _modal_before(doc, modal)
    if earlier is not None and word_at(doc, modal - 1) == "nor":
        return True
    subject = doc[0 if earlier is None else earlier + 2 : modal].text
    return bool(_FORBIDS.match(doc[modal : modal + 7].text) or _NOBODY.search(subject))


def _allowed(words: str) -> str:
    """ "No train shall leave" gives "the train may leave"."""
    words, forbidden = _FORBIDS.subn(lambda m: m[0].split()[0] if m[0].startswith(("is", "are")) else "may", words)
    if not forbidden:
        words = _NOBODY.sub(lambda m: "the " if m[0].lower() == "no " else "", words, count=1)
        words = re.sub(r"\b(?:shall|should|must|will|can)\b(?: only)?", "may", words, count=1)
    return trimmed(words)


def _end_of_condition(doc: "Doc", start: int) -> int:
    """Where a new order begins: "unless the line is clear, and the Guard shall ..."."""
    boundary = None
    for token in doc[start:]:
        if token.lower_ in _NEW_CLAUSE:
            strong = boundary is not None and doc[boundary].text in ";:"
            boundary = boundary if strong or boundary == token.i - 1 else token.i
        elif doc[token.i : token.i + 3].text.lower() == "in which case":
            return token.i
        elif token.lower_ in SUBORDINATORS and word_at(doc, token.i - 1) != "provided":
            boundary = None
        elif token.lower_ in _ORDERS and boundary is not None:
            return boundary
    return len(doc)


def _form(doc: "Doc", act: str, start: int, *, default: str = "and", sufficient: bool = False) -> Form:
    end = _end_of_condition(doc, start)
    return Form(act, (doc[start:end].text,), (), default, sufficient, doc[end:].text.lstrip(" ,;:"))


def _prohibition(doc: "Doc", cues: list["Span"]) -> Form | None:
    fitting = [c for c in cues if c.label_ in ("unless", "except", "without") and _is_forbidden(doc, c.start)]
    fitting = [cue for cue in fitting if cue.label_ != "without"] or fitting
    if not fitting:
        return None
    first = fitting[0]
    end = _end_of_condition(doc, first.end)
    further = list(_further_cues(doc, first, [cue for cue in fitting[1:] if cue.start < end]))
    starts, ends = [cue.end for cue in (first, *further)], [*(cue.start for cue in further), end]
    conditions = tuple(doc[start:stop].text for start, stop in zip(starts, ends, strict=True))
    default = "" if (first, *further)[-1].label_ == "except" else "and"
    return Form(_allowed(doc[: first.start].text), conditions, (), default, False, doc[end:].text.lstrip(" ,;:"))


def _further_cues(doc: "Doc", first: "Span", cues: list["Span"]) -> Iterator["Span"]:
    """In "until it has stopped, unless the line is clear" each cue opens another way to be allowed."""
    for cue in cues:
        before, after = word_at(doc, cue.start - 1), word_at(doc, cue.end)
        if before in ("and", "or", "(") or cue.text.lower() in ("until", "till"):
            continue
        if cue.label_ == "except" and after not in PREPOSITIONS | {"when", "where", ":", "", *DASHES}:
            continue
        if cue.text.lower() == first.text.lower():
            raise UnclearError(f"a second '{cue.text}' may qualify either the act or the first condition")
        yield cue


def _only(doc: "Doc", cues: list["Span"]) -> Form | None:
    for cue in (cue for cue in cues if cue.label_ == "only"):
        modal = _modal_before(doc, cue.start)
        follows = re.match(rf"(?:{_ONLY})\b", doc[cue.end : cue.end + 2].text, re.I)
        if modal is None and follows and not cue.start:
            return _only_in_front(doc, cue.end)
        if modal is None or _is_forbidden(doc, cue.start):
            continue
        if follows or not trimmed(doc[cue.end :].text):
            bare = word_at(doc, cue.end) in ("if", "when", "where")
            return _form(
                doc,
                _allowed(doc[: cue.start].text),
                cue.end + bare,
                default="and" if bare or (follows and follows[0] == "after") else "",
            )
        opener = next(
            (t for t in doc[cue.end :] if t.lower_ in ("if", "when", "after", "where", "under", "provided")), None
        )
        if opener and cue.start - modal <= 2:
            start = opener.i + (opener.lower_ not in ("after", "under"))
            return _form(doc, _allowed(doc[: opener.i].text.replace(" only", "", 1)), start)
    return None


def _only_in_front(doc: "Doc", start: int) -> Form | None:
    """ "Only after stopping the train the driver shall whistle": the act begins at a comma or at a new subject."""
    modal = next((token.i for token in doc if token.lower_ in MODALS), None)
    if modal is None:
        return None
    commas = [token.i for token in doc[start:modal] if token.text == ","]
    subjects = [
        token.i
        for token in doc[start + 2 : modal]
        if token.lower_ in DETERMINERS
        and not (
            word_at(doc, token.i - 1) in PREPOSITIONS | SUBORDINATORS | {"and", "or"}
            or word_at(doc, token.i - 1).endswith("ing")
        )
    ]
    if not commas and len(subjects) != 1:
        raise UnclearError("nothing shows where the condition ends and the act begins")
    cut = (commas or subjects)[-1]
    return Form(_allowed(doc[cut:].text), (doc[start + (word_at(doc, start) in ("if", "when")) : cut].text,))


def _check(doc: "Doc", cues: list["Span"], scopes: tuple[str, ...]) -> Form | None:
    """ "Before starting, the Guard shall ensure that ..." makes starting depend on what he checks."""
    cue = next((c for c in cues if c.label_ == "ensure" and _modal_before(doc, c.start) is not None), None)
    if cue is None:
        return None
    that = next((token.i + 1 for token in doc[cue.end : cue.end + 16] if token.lower_ == "that"), None)
    start = that or cue.end
    if that is None and not re.search(r"following|^\W*$", doc[cue.end :].text):
        return None
    inside = re.search(
        r"\b(?:before|prior to) [^,]+?(?=,| shall| must| should| that| ensure| satisfy|$)", doc[:start].text
    )
    act = inside[0] if inside else next((scope for scope in scopes if _ABOUT_TO.match(scope)), None)
    if act:
        return _form(doc, trimmed(act), start, default="all")
    after = next(
        (t.i for t in doc[start + 3 :] if t.lower_ == "before" and word_at(doc, t.i + 1).endswith("ing")), None
    )
    if after is None:
        return None
    end = _end_of_condition(doc, after)
    return Form(trimmed(doc[after:end].text), (doc[start:after].text,), rest=doc[end:].text.lstrip(" ,;:"))


def _leave(doc: "Doc", cues: list["Span"]) -> Form | None:
    """ "The signal may be taken off if ..." allows, but forbids nothing."""
    for cue in (cue for cue in cues if cue.label_ == "if"):
        modal = _modal_before(doc, cue.start)
        if modal is None or _is_forbidden(doc, cue.start):
            continue
        granted = doc[modal].lower_ in ("may", "can") or re.search(
            r"\b(?:permitted|allowed)\b", doc[modal : modal + 4].text
        )
        participle = cue.text.lower() == "provided" and (
            word_at(doc, cue.end) not in DETERMINERS | {":", *DASHES} and word_at(doc, cue.start - 1) != ","
        )
        if (
            granted
            and not participle
            and word_at(doc, cue.start - 1) not in ("and", "or", "but", "(", "be", "is", "are")
        ):
            start = cue.start if cue.text.lower().endswith(("following", "subject to")) else cue.end
            default = "" if cue.text.lower() == "if" else "and"
            return _form(doc, trimmed(doc[: cue.start].text), start, default=default, sufficient=True)
    return None
