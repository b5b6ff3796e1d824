"""Chapters, appendices, annexures, parts and forms: their captions, their titles, and the numbering inside them."""

import re
from collections.abc import Sequence

from slipbook.extract.book.labels import Caption, read_aside, read_caption, read_label
from slipbook.extract.book.marks import Mark, Piece, Rank, pieces_of
from slipbook.extract.book.nodes import Node
from slipbook.extract.book.text import Item, Text, is_phrase
from slipbook.extract.book.tree import grow
from slipbook.model import Kind, Step

TITLE_WORDS = 40
TITLE_LINES = 4

_SEPARATOR = re.compile(r"[ .:\-–—]*")
_CONTINUED = re.compile(r"\W*cont(?:inue)?d?\W*$", re.I)
_REFERENCE = re.compile(r"(?i:para) ?(?i:no)?[ .:]{0,3}\d[\w.(), &]{0,80}?(?=(?i:annexure))")


def caption_of(item: Item) -> Caption | None:
    """The caption that a paragraph is, as against one that it merely mentions."""
    if not isinstance(item, Text) or item.wrap or item.words[:1].islower():
        return None
    # An annexure's head may first name the paragraphs that call for it.
    start = reference.end() if (reference := _REFERENCE.match(item.words)) else 0
    caption = read_caption(item.words[start:])
    if caption is None or (not caption.label and caption.kind not in (Kind.APPENDIX, Kind.ANNEXURE)):
        return None
    caption = caption._replace(end=caption.end + start)
    rest = item.words[caption.end :]
    title = rest[_skip(rest, 0) :]
    if not title:
        return caption if rest != "." or item.is_title else None
    if _CONTINUED.match(title):
        return caption._replace(end=len(item.words))
    set_off = item.centred or item.bold or item.heading or item.words.isupper()
    separated = rest.lstrip()[:1] in ":-–—" and not title.endswith(".")
    return caption if (set_off or separated) and not title[0].islower() and is_phrase(title, TITLE_WORDS) else None


def _skip(words: str, start: int) -> int:
    separator = _SEPARATOR.match(words, start)
    return separator.end() if separator else start


def titled(node: Node, text: Text, caption: Caption, items: Sequence[Item]) -> Sequence[Item]:
    """Gives the node its label and title from its caption and the lines after it; returns the items left."""
    end = _skip(text.words, caption.end)
    node.label, node.heading, node.place = text.words[:end].strip(), text.words[end:], text.place
    node.history += text.history
    return items if node.heading else _take_title(node, items)


def _take_title(node: Node, items: Sequence[Item]) -> Sequence[Item]:
    titles: list[Text] = []
    for item in items[:TITLE_LINES]:
        if not isinstance(item, Text) or not _is_title_line(item, titles[-1] if titles else None):
            break
        titles.append(item)
        node.history += item.history
    node.heading = " ".join(title.words for title in titles)
    return items[len(titles) :]


def _is_title_line(text: Text, before: Text | None) -> bool:
    words = text.words
    if read_label(words) or read_aside(words) or caption_of(text) or words.startswith("(") or "__" in words:
        return False
    if before:
        alike = (before.words.isupper(), before.bold) == (words.isupper(), text.bold)
        return alike and (text.centred or words.isupper()) and not before.words.endswith((".", ":"))
    marked = text.centred or text.bold or text.heading or words.isupper()
    return words.count(" ") < TITLE_WORDS and bool(marked or (is_phrase(words, 10) and words[-1].isalpha()))


def division_of(node: Node, items: Sequence[Item]) -> Node:
    """Fills an appendix or the like, in which numbering restarts under each annexure, part and form."""
    if not node.label and not node.heading:
        items = _take_title(node, items)
    inner = {Kind.FORM} if node.kind in (Kind.ANNEXURE, Kind.PART) else {Kind.FORM, Kind.ANNEXURE}
    inner = set() if node.kind is Kind.FORM else inner
    starts = _inner_captions(items, inner | {Kind.PART} if node.kind in (Kind.APPENDIX, Kind.ANNEXURE) else inner)
    ends = [*(index for index, _, _ in starts), len(items)]
    pieces: list[Piece] = pieces_of(items[: ends[0]], weighty=False)
    annexed = False
    for (index, text, caption), end in zip(starts, ends[1:], strict=True):
        head = Node()
        rest = titled(head, text, caption, items[index + 1 : end])
        annexed = annexed or caption.kind is Kind.ANNEXURE
        outer = caption.kind is Kind.ANNEXURE or (caption.kind is Kind.PART and not annexed)
        text.history = head.history
        mark = Mark(Rank.DIVISION if outer else Rank.FORM, head.label, text, text.before(0), head.heading)
        mark.step = Step(caption.kind, caption.label)
        pieces += [mark, *pieces_of(rest, weighty=False)]
    grow(node, pieces)
    return node


def _inner_captions(items: Sequence[Item], kinds: set[Kind]) -> list[tuple[int, Text, Caption]]:
    found: list[tuple[int, Text, Caption]] = []
    for index, item in enumerate(items):
        caption = caption_of(item)
        if caption is None or caption.kind not in kinds or not isinstance(item, Text):
            continue
        listed = caption.kind is Kind.PART and caption.end < len(item.words) and not item.is_title
        if not listed and not (found and found[-1][2][:2] == caption[:2]):
            found.append((index, item, caption))
    return found
