"""What staff must not miss in a change: its figures, and its words of duty."""

import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher

from slipbook.model import Provision, find_citations
from slipbook.publish.units import Unit

_NUMBER_WORDS = (
    "one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|thirteen|fourteen|fifteen|sixteen|seventeen|"
    "eighteen|nineteen|twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety|hundred|thousand|half|twice"
)
_UNITS = (
    r"km/h|kmph|km|k?m?ohms?|[kcm]?m|ms|[km]?V|m?A|kg|%|(?:kilo|centi|milli)?met(?:re|er)s?|mtrs?|"
    r"sec(?:ond)?s?|min(?:ute)?s?|hours?|hrs?|days?|weeks?|months?|years?|tonnes?"
)
_FIGURE = re.compile(
    rf"(?<![\w/(])(?:\d{{1,12}}(?:[.,]\d{{1,12}}){{0,4}}|(?:{_NUMBER_WORDS})\b)(?:\s?(?:{_UNITS})(?!\w))?", re.I
)
_DUTY = re.compile(
    r"\b(?:(?:shall|may|must|should|will|need|can)(?: not)?|cannot|not|no(?![.\w]| ?\d)|never|unless|only|except)\b",
    re.I,
)


def changed_figures(units: Iterable[Unit]) -> list[str]:
    """Such as `60 seconds → 90 seconds`. Rule numbers in cross-references do not count."""
    return _differences(_FIGURE, units)


def changed_duties(units: Iterable[Unit]) -> list[str]:
    """Such as `may → shall`."""
    return _differences(_DUTY, units)


def _differences(pattern: re.Pattern[str], units: Iterable[Unit]) -> list[str]:
    changed = [unit for unit in units if unit.changed and not (unit.closing and _opening_changed(unit))]
    old = [found for unit in changed for found in _found(pattern, unit.was)]
    new = [found for unit in changed for found in _found(pattern, unit.now)]
    old_keys, new_keys = ([word.casefold().replace(" ", "") for word in side] for side in (old, new))
    said = []
    for tag, a, a_end, b, b_end in SequenceMatcher(None, old_keys, new_keys, autojunk=False).get_opcodes():
        was, now = (", ".join(dict.fromkeys(side)) for side in (old[a:a_end], new[b:b_end]))
        if tag != "equal":
            said.append(f"{was} → {now}" if was and now else f"new: {now}" if now else f"gone: {was}")
    return list(dict.fromkeys(said))


def _opening_changed(unit: Unit) -> bool:
    return Unit(unit.provision, unit.was, unit.now, unit.seat).changed


def _found(pattern: re.Pattern[str], provision: Provision | None) -> Iterator[str]:
    text = provision.own_text if provision else ""
    start = 0
    for citation in find_citations(text):
        yield from pattern.findall(text[start : citation.start])
        start = citation.end
    yield from pattern.findall(text[start:])
