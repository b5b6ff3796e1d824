import io
from zipfile import ZipFile

import pytest

from slipbook.desk.downloads import LEAFLETS, MANUALS, TABLES

OPENINGS = {"pdf": b"%PDF", "docx": b"PK", "xlsx": b"PK", "csv": b"PK", "sqlite": b"SQLite", "md": b"#"}
OPENINGS |= dict.fromkeys(("html", "akn", "dmn"), b"<") | dict.fromkeys(("json", "jdm"), b"{")
OFFERS = {"manual": MANUALS, "leaflet": LEAFLETS, "tables": TABLES}


@pytest.mark.parametrize(("what", "form"), [(what, form) for what, forms in OFFERS.items() for form in forms])
def test_every_format_on_offer_downloads(desk, what, form):
    response = desk.get(f"/books/bwm/download/{what}", format=form).response
    assert response.headers["Content-Disposition"].startswith("attachment; filename=bwm-")
    assert response.data.startswith(OPENINGS[form])


def test_the_chosen_version_is_the_one_downloaded(desk):
    response = desk.get("/books/bwm/download").press("Markdown", as_of="base").response
    assert b"every 8 hours" in response.data
    assert response.headers["Content-Disposition"].endswith("bwm-edition.md")


def test_several_files_come_as_one_zip(desk):
    packed = ZipFile(io.BytesIO(desk.get("/books/bwm/download/tables", format="csv").response.data))
    assert "bwm-up-to-slip-1-tables/limits.csv" in packed.namelist()


def test_a_format_that_is_not_on_offer_is_refused(desk):
    assert desk.get("/books/bwm/download/manual", format="../x").status == 400
