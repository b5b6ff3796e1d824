"""Downloading manuals, bulletins, reprints and rule tables."""

import io
import re
from collections.abc import Callable
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from flask import Blueprint, Response, g, send_file

from slipbook.desk.context import cell, field, history, page
from slipbook.model import InputError
from slipbook.store.files import scratch

pages = Blueprint("downloads", __name__, url_prefix="/books/<book>")

MANUALS = {
    "pdf": "PDF",
    "docx": "Word",
    "html": "Web page",
    "akn": "Akoma Ntoso",
    "md": "Markdown",
    "json": "JSON",
}
LEAFLETS = {name: MANUALS[name] for name in ("pdf", "docx", "html")}
TABLES = {"xlsx": "Excel", "csv": "CSV", "json": "JSON", "sqlite": "SQLite", "dmn": "DMN", "jdm": "GoRules JDM"}
_SUFFIXES = {"akn": "xml", "jdm": "jdm.json"}


@pages.get("/download")
def choose() -> str:
    slips = dict.fromkeys(one.slip for one in reversed(history().versions) if one.slip and one.changes)
    return page("download.html", slips=slips, manuals=MANUALS, leaflets=LEAFLETS, tables=TABLES)


@pages.get("/download/manual")
def manual() -> Response:
    form, as_of, since = _format(MANUALS), field("as_of") or None, field("since") or None
    name = _name(_version(as_of), "changes-marked" if since else "")
    return sent(name, form, lambda out: cell().publish(g.book, form, out, as_of=as_of, since=since))


@pages.get("/download/leaflet")
def leaflet() -> Response:
    form, slip = _format(LEAFLETS), field("slip") or None
    kind, write = ("reprints", cell().reprints) if field("kind") == "reprints" else ("bulletin", cell().bulletin)
    return sent(_name(f"slip-{slip}" if slip else "", kind), form, lambda out: write(g.book, form, out, slip=slip))


@pages.get("/download/tables")
def tables() -> Response:
    form, as_of = _format(TABLES), field("as_of") or None
    return sent(
        _name(_version(as_of), "tables"), form, lambda out: cell().export_tables(g.book, form, out, as_of=as_of)
    )


def sent(name: str, form: str, write: Callable[[Path], object]) -> Response:
    """What `write` makes at a path, as a download; several files come as a ZIP."""
    stem = re.sub(r"[^\w\u0900-\u097f&-]+", "-", name).strip("-")
    with scratch() as folder:
        write(folder / (stem if form == "csv" else f"{stem}.{_SUFFIXES.get(form, form)}"))
        files = sorted(path for path in folder.rglob("*") if path.is_file())
        if len(files) == 1:
            return send_file(io.BytesIO(files[0].read_bytes()), as_attachment=True, download_name=files[0].name)
        packed = io.BytesIO()
        with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
            for path in files:
                archive.write(path, path.relative_to(folder))
    packed.seek(0)
    return send_file(packed, as_attachment=True, download_name=f"{stem}.zip")


def _format(known: dict[str, str]) -> str:
    if field("format") not in known:
        raise InputError(f"choose one of these formats: {', '.join(known.values())}")
    return field("format")


def _version(as_of: str | None) -> str:
    slip = next((one.slip for one in history().versions[history().index(as_of) :: -1] if one.changes), None)
    return f"up-to-slip-{slip}" if slip else "edition"


def _name(*parts: str) -> str:
    return "-".join(filter(None, (history().name, *parts)))
