"""The names of rulebooks and railways, as titles and letterheads spell them."""

import re

_AND = r"\s*(?:&|and)\s*"
_IR = r"(?:Indian\s+Railways?\s+)?"
# Full names match in any case; abbreviations only in capitals, where they cannot be ordinary words.
_BOOKS = {
    "G&SR": (rf"General(?:\s+Rules)?{_AND}Subsidiary\s+Rules?", r"G\.?\s?(?:R\.?\s?)?(?:&|and|AND)\s?S\.?\s?Rs?"),
    "IRSEM": (rf"{_IR}Signal(?:ling)?\s+Engineering\s+Manual", r"(?:IR)?SEM"),
    "BWM": (r"Block\s+Working\s+Manual", r"B\.?W\.?MS?"),
    "Accident Manual": (r"Accident\s+Manual", ""),
    "Operating Manual": (r"Operating\s+Manual", ""),
    "IRPWM": (rf"{_IR}(?:Permanent|P\.?)[\s-]*Way\s+Manual", r"(?:IR)?PWM"),
    "IRTMM": (rf"{_IR}Track\s+Machines?\s+Manual", "IRTMM"),
    "IRBM": (rf"{_IR}Bridge\s+Manual", "IRBM"),
    "IRWM": (rf"{_IR}Works\s+Manual", "IRWM"),
    "IRTM": (rf"{_IR}Telecom(?:munications?)?\s+Manual", ""),
    "ACTM": (r"A\.?C\.?\s+Traction\s+Manual|Manual\s+of\s+A\.?C\.?\s+Traction", "ACTM"),
    "IRSOD": (rf"{_IR}Schedule\s+of\s+Dimensions?", "IRSOD"),
    "IREM": (rf"{_IR}Establishment\s+Manual", "IREM"),
    "IREC": (rf"{_IR}Establishment\s+Code", "IREC"),
    "IRCM": (rf"{_IR}Commercial\s+Manual", "IRCM"),
}
_KNOWN = {
    book: re.compile(rf"(?<![A-Za-z])(?:(?i:{name}){'|' + short if short else ''})(?![A-Za-z])")
    for book, (name, short) in _BOOKS.items()
}
_GENERAL_RULES = re.compile(
    r"\(\s*Open\s+Lines?\s*\)\s*General|\b(?:General|Subsidiary)\s+Rules\b|\bGRS\b", re.IGNORECASE
)
_OTHER = re.compile(r"\b((?:[A-Z][A-Za-z&-]{1,24}\s){1,5})(Manual|MANUAL|Code|CODE|Handbook|HANDBOOK)\b")
_BEFORE_NAME = re.compile(r".*\b(?:to|the|of|in|for|slip|sub|subject|railways?)\s", re.IGNORECASE)

BOARD = "Railway Board"
_ZONES = {
    "South East Central": "SECR|SEC",
    "Northeast Frontier": "NFR|NF",
    "North East Frontier": "",
    "South Central": "SCR|SC",
    "South Eastern": "SER|SE",
    "South Western": "SWR|SW",
    "South Coast": "SCoR",
    "North Central": "NCR|NC",
    "North Eastern": "NER|NE",
    "North Western": "NWR|NW",
    "East Central": "ECR|EC",
    "West Central": "WCR|WC",
    "East Coast": "ECoR|ECo",
}
_INITIALS = {short: zone for zone, shorts in _ZONES.items() for short in shorts.split("|") if short}
_RAILWAY = re.compile(
    r"(?<![A-Za-z])(?:(?P<board>(?i:Railway\s+Board|Ministry\s+of\s+Railways))"
    r"|(?P<name>(?i:(?:(?:north|south|east|west)(?:ern|east)?[\s-]*|central\s*|coast\s*|frontier\s*|konkan\s*|metro\s*){1,3}))"
    r"(?i:Railway|Rly)\b"
    r"|(?P<initials>(?:[NSEWCF]o?\.?\s?){2,3})(?i:Railway|Rly)\b"
    r"|(?P<short>[NSEW][ECWF]{1,2}o?R)\b)"
)
_OTHER_RAILWAY = re.compile(r"\b([A-Z][A-Za-z]{2,24})\s(?:Railway|RAILWAY)\b")
_NO_NAMES = frozenset(["the", "indian", "zonal", "each", "every", "any", "this", "all", "for", "divisional"])


def book_named(text: str) -> str | None:
    """`Slip 4 to the Block Working Manual 2008` gives `BWM`; a book with no usual abbreviation gives its name."""
    named = _first_book(text)
    return named[0] if named else None


def edition_named(text: str) -> str | None:
    """The year that follows the book's name: `Signal Engineering Manual (July 2021 Edition)` gives `2021`."""
    named = _first_book(text)
    year = named and re.match(r"[^\d.]{0,32}?\b((?:19|20)\d\d)\b", text[named[1] :])
    return year[1] if year else None


def railway_named(text: str) -> str | None:
    """The first railway that is named: `S. E. C. Railway` gives `South East Central Railway`."""
    for found in _RAILWAY.finditer(text):
        if found["board"]:
            return BOARD
        if found["name"]:
            return " ".join(found["name"].replace("-", " ").split()).title() + " Railway"
        if zone := _INITIALS.get(re.sub(r"[.\s]", "", found["initials"] or found["short"])):
            return f"{zone} Railway"
    other = _OTHER_RAILWAY.search(text)
    return f"{other[1].title()} Railway" if other and other[1].lower() not in _NO_NAMES else None


def _first_book(text: str) -> tuple[str, int] | None:
    """The book that is named first, and where its name ends."""
    known = [(found.start(), book, found.end()) for book, name in _KNOWN.items() if (found := name.search(text))]
    if known:
        return min(known)[1:]
    if general := _GENERAL_RULES.search(text):
        return "G&SR", general.end()
    for other in _OTHER.finditer(" ".join(text.split())):
        if name := _BEFORE_NAME.sub("", other[1], count=1):
            return f"{name}{other[2]}".title(), other.end()
    return None
