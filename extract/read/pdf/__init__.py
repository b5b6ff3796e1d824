"""PDF to the page model: lines with their styles, ruled and borderless grids, and pictures."""

import hashlib
import io
import math
from contextlib import closing
from functools import partial

from PIL import Image

from slipbook.extract.pages import Document
from slipbook.extract.read import limits
from slipbook.extract.read.pdf.geometry import area, common
from slipbook.extract.read.pdf.page import read_page
from slipbook.extract.read.pdf.source import Sheet, Source
from slipbook.model import Box, NotFoundError, Progress, silent

__all__ = ["read_pdf", "render_page"]

FIGURE_SCALE = 2
FIGURE_PIXELS = 4_000_000


def read_pdf(data: bytes, name: str, *, progress: Progress = silent) -> Document:
    """Every page. One that is only an image comes back `scanned` and empty, for OCR to fill."""
    images: dict[str, bytes] = {}
    pages = []
    with closing(Source(data, name)) as source:
        source.check_whole()
        for number in range(1, source.pages + 1):
            with source.sheet(number) as sheet:
                pages.append(read_page(sheet, number, partial(_snapshot, sheet, images)))
            progress(f"Reading {name}", number, source.pages)
    return Document(name, hashlib.sha256(data).hexdigest(), "pdf", tuple(pages), images)


def render_page(data: bytes, page: int, *, box: Box | None = None, scale: float = 2) -> Image.Image:
    """Page `page`, counted from 1, or just `box` of it, at `scale` pixels a point; less if that is too many pixels."""
    with closing(Source(data, "the source file")) as source:
        if not 1 <= page <= source.pages:
            raise NotFoundError(f"There is no page {page}: the source file has {source.pages}.")
        with source.sheet(page) as sheet:
            return _render(sheet, common(box or sheet.view.box, sheet.view.box), scale, limits.MAX_PIXELS)


def _render(sheet: Sheet, box: Box, scale: float, pixels: int) -> Image.Image:
    return sheet.render(box, min(scale, math.sqrt(pixels / max(area(box), 1))))


def _snapshot(sheet: Sheet, images: dict[str, bytes], box: Box) -> str:
    png = io.BytesIO()
    _render(sheet, box, FIGURE_SCALE, FIGURE_PIXELS).save(png, "PNG", compress_level=2)
    key = hashlib.sha256(png.getvalue()).hexdigest()
    images[key] = png.getvalue()
    return key
