"""python -m bench [PART...]: prints each figure beside its target, and exits 1 if one falls short."""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from bench import serving
from bench.growth import growth
from bench.measure import Figure, python
from bench.real import RealBook

# A child's peak memory starts from its parent's, so the parts that load libraries here come last.
PARTS: dict[str, Callable[[RealBook], Iterator[Figure]]] = {
    "import": RealBook.importing,
    "add": RealBook.adding,
    "read": RealBook.reading,
    "publish": RealBook.publishing,
    "growth": lambda real: growth(real.scratch),
    "desk": lambda real: serving.desk(real.amended),
    "eval": lambda real: serving.evaluating(real.scratch),
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--documents", type=Path, default=Path(__file__).resolve().parents[2] / "shared" / "documents")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    chosen = [name for name in PARTS if name in options.parts or not options.parts]
    if set(chosen) - {"growth", "eval"} and not options.documents.is_dir():
        parser.error(f"{options.documents} is missing; only growth and eval run without the real documents")
    # An installed package has its bytecode; compiling at each start would flatter every ratio against a yardstick.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    python("-c", "import pandas, pdfplumber, spacy, slipbook.cli")
    short = False
    with tempfile.TemporaryDirectory() as scratch:
        real = RealBook(options.documents, Path(scratch))
        for name in chosen:
            for figure in PARTS[name](real):
                print(figure, flush=True)
                short |= not figure.met
    return int(short)


if __name__ == "__main__":
    sys.exit(main())
