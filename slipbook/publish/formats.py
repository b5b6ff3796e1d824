"""The output formats. Each is imported only when it is asked for."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from slipbook.model import InputError
from slipbook.publish.house import House
from slipbook.publish.leaflets import Leaflet
from slipbook.publish.output import Figures, write_publication
from slipbook.publish.shelf import PAGE
from slipbook.publish.view import Manual

MANUAL_FORMATS = ("html", "pdf", "docx", "akn", "md", "json")
LEAFLET_FORMATS = ("pdf", "docx", "html")
_LINKING = ("akn", "md", "json")
"""The formats whose figures are files beside them."""


def write_manual(manual: Manual, house: House, format: str, out: Path, *, shelved: bool = False) -> Path:
    format = _known(format, MANUAL_FORMATS)
    if format == "html":
        from slipbook.publish.html import manual_html

        alone = out.suffix.lower() in (".html", ".htm")
        if not alone and out.is_file():
            raise InputError(f"{out}: is a file; give a folder, or a name that ends in .html")
        figures, path = Figures(house, "figures"), out if alone else out / PAGE
        write_publication(path, manual_html(manual, figures, embed=alone, shelved=shelved), None if alone else figures)
        return path
    render: Callable[[Manual, Figures], bytes] = _renderer("manual", format)
    figures = Figures(house, f"{out.name}-figures")
    write_publication(out, render(manual, figures), figures if format in _LINKING else None)
    return out


def write_leaflet(kind: str, leaflet: Leaflet, house: House, format: str, out: Path) -> Path:
    """`kind` is `bulletin` or `reprints`."""
    render: Callable[[Leaflet, Figures], bytes] = _renderer(kind, _known(format, LEAFLET_FORMATS))
    write_publication(out, render(leaflet, Figures(house, "")), None)
    return out


def _known(format: str, formats: tuple[str, ...]) -> str:
    if format.lower() not in formats:
        raise InputError(f"'{format}' is not a format for this; choose from {', '.join(formats)}")
    return format.lower()


def _renderer(kind: str, format: str) -> Callable[..., bytes]:
    """A format is a module of its name, with a function such as `manual_pdf`."""
    render: Callable[..., bytes] = getattr(import_module(f"slipbook.publish.{format}"), f"{kind}_{format}")
    return render
