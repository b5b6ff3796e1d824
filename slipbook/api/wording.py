"""Wording as a person types it."""

from slipbook.model import Address, InputError, Provision


def parse_wording(text: str, address: Address) -> Provision:
    """Reads text or Markdown, without the provision's own number, as a tree at that address."""
    from slipbook.extract.book import read_wording
    from slipbook.extract.read import read_document

    if not text.strip():
        raise InputError("the wording is empty")
    return read_wording(list(read_document(text.encode(), "wording.md").elements()), address)
