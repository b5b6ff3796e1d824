"""The example's documents give the same books however they were saved."""

import textwrap

import pytest
from support.wrappers import WRAPPERS

from slipbook import Workspace, write_example
from slipbook.merge.compare import squash


def prose_lines(change):
    """Applies a change to each line that is no row of a table."""

    def apply(text):
        lines = (line if "\t" in line or line.startswith("|") else change(line) for line in text.split("\n"))
        return "\n".join(lines).encode()

    return apply


SAVINGS = {
    "UTF-8 with a BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252 with CRLF": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "non-breaking spaces": lambda text: text.replace(" shall ", "\xa0shall\xa0").replace("No. ", "No.\xa0").encode(),
    "soft hyphens and ligatures": lambda text: text.replace("signal", "sig\xadnal").replace("fir", "ﬁr").encode(),
    "curly quotes": lambda text: text.replace(' "', " “").replace('" ', "” ").replace('".', "”.").encode(),
    "capitals": lambda text: text.upper().encode() if "Sub:" in text else text.encode(),
    "hard wrapping of the prose": prose_lines(lambda line: textwrap.fill(line, 72)),
    "hard wrapping": lambda text: WRAPPERS["keeping tabs"](text, 80).encode(),
    "hard wrapping that keeps its blanks": lambda text: WRAPPERS["keeping blanks"](text, 60).encode(),
    "blank lines": prose_lines(lambda line: f"{line}\n"),
    "dates in words": lambda text: text.replace("14.03.2023", "the 14th March, 2023").encode(),
    "short dates": lambda text: text.replace("09.01.2024", "9/1/24").replace("20.05.2024", "20 .05-2024.").encode(),
}


def gist(cell):
    found = {}
    for book in cell.books():
        history = cell.history(book)
        rules = [p for p in history.at("latest").book.walk() if "Front" not in str(p.address)]
        found[book] = (
            [(str(p.address).lower(), squash(p.own_text)) for p in rules],
            [(entry.id, entry.state, entry.in_force) for entry in history.entries],
        )
    return found


@pytest.mark.parametrize("saving", SAVINGS)
def test_the_same_documents_saved_another_way_give_the_same_books(example, tmp_path, saving):
    for path in list(write_example(tmp_path).rglob("*.*")):
        path.with_suffix(".DOC").write_bytes(SAVINGS[saving](path.read_text(encoding="utf-8")))
        path.unlink()
    cell = Workspace(tmp_path)
    assert cell.build().problems == ()
    assert gist(cell) == gist(example)
