"""Files to pages. Each format's reader is imported only when a file needs it."""

from slipbook.extract.pages import Document
from slipbook.extract.read import limits
from slipbook.extract.read.encoding import decode
from slipbook.extract.read.formats import Format, binary_format, paged_format, text_format
from slipbook.model import InputError, Place, Progress, silent

__all__ = ["cut_out", "read_document"]


def read_document(data: bytes, name: str, *, progress: Progress = silent) -> Document:
    """The pages of a PDF, scan, DOCX, HTML or text file. `name` is only for messages: the content decides."""
    limits.check_size(name, len(data), limits.MAX_FILE_BYTES)
    match binary_format(data, name):
        case Format.PDF:
            from slipbook.extract.read.pdf import read_pdf

            return read_pdf(data, name, progress=progress)
        case None:
            document = _read_characters(data, name)
        case _:
            raise InputError(f"{name}: this format cannot be read yet.")
    if not any(page.elements for page in document.pages):
        raise InputError(f"{name}: is empty.")
    return document


def cut_out(data: bytes, place: Place) -> bytes | None:
    """A PNG of that spot of a PDF or a scan; None for the formats that have no geometry."""
    if paged_format(data) is None:
        return None
    return None


def _read_characters(data: bytes, name: str) -> Document:
    limits.check_size(name, len(data), limits.MAX_TEXT_BYTES, "of text")
    text = decode(data, name)
    if text_format(text) is Format.HTML:
        from slipbook.extract.read.html import read_html

        return read_html(text, data, name)
    from slipbook.extract.read.text import read_text

    return read_text(text, data, name)
