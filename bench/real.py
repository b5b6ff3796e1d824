"""The commands on a real G&SR, each beside a yardstick."""

import shutil
from collections.abc import Iterator
from functools import cached_property, partial
from pathlib import Path

from bench.measure import Cost, Figure, median, python, share, slipbook, speed_up

_BARE_LOOP = """
import sys, pdfplumber
with pdfplumber.open(sys.argv[1]) as pdf:
    for page in pdf.pages:
        page.extract_text()
"""
_INCLUDED = ("--includes-up-to", "21")


class RealBook:
    """Makes each workspace when a measure first needs it."""

    def __init__(self, documents: Path, scratch: Path) -> None:
        self.scratch = scratch
        self.parts = [documents / "books" / f"scr_gsr2020_{part}.pdf" for part in ("chapters", "appendices")]
        self.slip = documents / "slips" / "scr_gsr2020_as22.pdf"

    @cached_property
    def imported(self) -> tuple[Path, Cost]:
        folder = self.scratch / "imported"
        return folder, slipbook(folder, "import", "gsr", *self.parts, *_INCLUDED)

    @cached_property
    def amended(self) -> Path:
        folder = self._copy("amended")
        slipbook(folder, "add", "gsr", self.slip)
        return folder

    def importing(self) -> Iterator[Figure]:
        def once() -> Cost:
            shutil.rmtree(self.scratch / "chapters", ignore_errors=True)
            return slipbook(self.scratch / "chapters", "import", "gsr", self.parts[0], *_INCLUDED)

        ours = median(once, 3)
        yield speed_up("import: times faster than bare pdfplumber", ours, python("-c", _BARE_LOOP, self.parts[0]), 5)
        yield Figure("import: peak memory, MB", ours.megabytes, 500, "")

    def adding(self) -> Iterator[Figure]:
        ours = median(lambda: slipbook(self._copy("adding"), "add", "gsr", self.slip), 3)
        yield share("add slip 22 / bare pdfplumber", ours, median(lambda: python("-c", _BARE_LOOP, self.slip), 3), 1.5)

    def reading(self) -> Iterator[Figure]:
        corpus = self.amended / "corpus"
        corpus.mkdir()
        for file in (*self.parts, self.slip):
            shutil.copyfile(file, corpus / file.name)
        slipbook(self.amended, "build")
        yardstick = median(lambda: python("-c", "import spacy, pandas"))
        for words in ("show gsr SR4.10.1", "status gsr", "log gsr SR9.14.7", "search gsr detonators", "build"):
            ours = median(partial(slipbook, self.amended, *words.split()))
            yield share(f"{words.split()[0]} / import of spaCy and pandas", ours, yardstick, 0.5)

    def publishing(self) -> Iterator[Figure]:
        for name, out in (("html", "site"), ("pdf", "manual.pdf")):
            arguments = ("publish", "gsr", "--format", name, "--out", self.scratch / out)
            ours = median(partial(slipbook, self.amended, *arguments), 3)
            yield share(f"publish {name} / import of the whole book", ours, self.imported[1], 1)

    def _copy(self, name: str) -> Path:
        shutil.rmtree(self.scratch / name, ignore_errors=True)
        return Path(shutil.copytree(self.imported[0], self.scratch / name))
