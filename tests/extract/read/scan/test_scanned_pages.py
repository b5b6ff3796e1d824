import io
import sys

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image
from support.pdfs import typeset
from support.readings import lines, pictures, read, styled, table_text, tables, wording
from support.scans import photographed, printed, saved

from slipbook.extract.pages import Line, Page, Run, lines_of
from slipbook.extract.read import cut_out, read_document
from slipbook.extract.read.scan import awaits_ocr
from slipbook.model import InputError, NotFoundError, Place

SLIP = """
*Amendment Slip 7*

The rules below are amended.
#table(columns: (40pt, 60pt, 1fr, 1fr), inset: 6pt, stroke: 0.5pt + gray,
  [Item], [Rule], [Existing], [Amended],
  table.cell(colspan: 4)[Subsidiary Rules],
  [1], [4.11.2], [The lamp is lit #strike[only after dusk] by the Gateman.], [(iii) The lamp is lit at 18.00 hours.],
  rotate(-90deg, reflow: true)[Second item], [5.08], [Speed is 15 kmph.], [Deleted.],
  [3], [6.01], [The key is kept], [The key is sealed],
  table.hline(stroke: none))
"""
CELLS = [
    ["Item", "Rule", "Existing", "Amended"],
    ["Subsidiary Rules", None, None, None],
    ["1", "4.11.2", "The lamp is lit only after dusk by the Gateman.", "(iii) The lamp is lit at 18.00 hours."],
    ["Second item", "5.08", "Speed is 15 kmph.", "Deleted."],
    ["3", "6.01", "The key is kept", "The key is sealed"],
]
NOTICE = "The Gateman shall close the gate before the train leaves."
EXIF_ORIENTATION = 0x0112


@pytest.fixture(scope="module")
def photo():
    """Lying on its side, askew, bowed and half in shadow."""
    spoilt = photographed(printed(SLIP), degrees=2.5, bend=9, shade=0.5)
    return saved(spoilt.rotate(90, expand=True), "JPEG", quality=80)


@pytest.fixture(scope="module")
def slip(photo):
    return read(photo)


@pytest.fixture(scope="module")
def mixed_pdf():
    document = pdfium.PdfDocument(typeset("This page has a text layer."))
    document.import_pages(pdfium.PdfDocument(saved(printed(NOTICE), "PDF", resolution=180)))
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


@pytest.fixture
def no_ocr(monkeypatch):
    monkeypatch.setitem(sys.modules, "rapidocr", None)


def test_a_photographed_table_keeps_its_cells_its_band_row_and_its_open_last_row(slip):
    assert wording(slip) == ["Amendment Slip 7", "The rules below are amended."]
    assert table_text(slip) == CELLS


def test_struck_bold_and_rotated_words_are_marked(slip):
    assert styled(slip, "struck") == "only after dusk"
    assert all(run.bold for run in lines(slip)[0].runs)
    assert not any(run.bold for run in lines(slip)[1].runs)
    assert [line.text for line in lines_of(slip.elements()) if line.rotated] == ["Second item"]


def test_each_word_has_a_confidence_and_a_box_inside_its_cell(slip):
    cell = tables(slip)[0].rows[3][2]
    (line,) = cell.elements
    assert line.scanned
    assert [run.text for run in line.runs] == ["Speed ", "is ", "15 ", "kmph."]
    for run in line.runs:
        assert 0.8 < run.confidence <= 1
        assert cell.box.x0 < run.box.x0 < run.box.x1 < cell.box.x1
        assert cell.box.top < run.box.top < run.box.bottom < cell.box.bottom


def test_the_page_keeps_its_upright_image(slip):
    image = Image.open(io.BytesIO(slip.images[slip.pages[0].image]))
    assert image.height > image.width


def test_a_cut_out_shows_the_words_of_its_box(photo, slip):
    piece = Image.open(io.BytesIO(cut_out(photo, Place(page=1, box=lines(slip)[0].box))))
    sheet = Image.new("L", (1190, 400), piece.getpixel((0, 0)))
    sheet.paste(piece, (100, 100))
    assert wording(read(saved(sheet))) == ["Amendment Slip 7"]


def test_a_table_without_rules_keeps_its_columns_apart():
    markup = """#table(columns: (40pt, 1fr, 1fr), inset: 9pt, stroke: none, [Item], [Existing], [Amended],
      [1], [The lamp is lit by the Gateman when the gate is closed at night.],
      [The lamp is lit by the Pointsman when the gate is closed in fog.], [2], [Speed is 15 kmph.], [Deleted.])"""
    assert table_text(read(saved(photographed(printed(markup), degrees=-1)))) == [
        ["Item", "Existing", "Amended"],
        [
            "1",
            "The lamp is lit by the Gateman when the gate is closed at night.",
            "The lamp is lit by the Pointsman when the gate is closed in fog.",
        ],
        ["2", "Speed is 15 kmph.", "Deleted."],
    ]


def test_each_frame_of_a_tiff_is_a_page_whichever_way_up_and_progress_is_told():
    page = printed(f"{NOTICE}\n\n#circle(radius: 70pt)").convert("L")
    data = saved(page.rotate(180), "TIFF", save_all=True, append_images=[Image.new("L", (600, 800), 255)])
    steps = []
    document = read_document(data, "fax.tif", progress=lambda task, done, total: steps.append((done, total)))
    assert wording(document) == [NOTICE]
    assert [round(picture.width, -1) for picture in pictures(document)] == [150]
    assert (document.pages[1].elements, document.pages[1].image) == ((), "")
    assert steps == [(0, 2), (1, 2), (2, 2)]


def test_a_scanned_page_in_a_digital_file_is_read_in_its_place(mixed_pdf):
    document = read(mixed_pdf)
    assert [(line.page, line.scanned, line.text) for line in lines(document)] == [
        (1, False, "This page has a text layer."),
        (2, True, NOTICE),
    ]
    for line in lines(document):
        piece = Image.open(io.BytesIO(cut_out(mixed_pdf, Place(page=line.page, box=line.box)))).convert("L")
        assert (np.asarray(piece) < 128).mean() > 0.03


def test_a_scanners_own_text_layer_gives_way_to_ocr_only_in_a_short_file_and_with_the_extra(monkeypatch):
    layered = Page(1, (Line((Run("gate"),)),), scanned=True)
    assert awaits_ocr(layered, pages_in_file=3)
    assert not awaits_ocr(layered, pages_in_file=500)
    monkeypatch.setitem(sys.modules, "rapidocr", None)
    assert not awaits_ocr(layered, pages_in_file=3)


@pytest.mark.usefixtures("no_ocr")
def test_without_the_extra_a_scan_is_refused_with_the_install_command(photo):
    with pytest.raises(InputError, match=r'slip.jpg: is a scan.*pip install "\.\[ocr\]"'):
        read(photo, "slip.jpg")


@pytest.mark.usefixtures("no_ocr")
def test_without_the_extra_a_mixed_file_doubts_its_scanned_page(mixed_pdf):
    document = read(mixed_pdf)
    first, second = document.pages
    assert wording(document) == ["This page has a text layer."]
    assert not first.doubts
    assert 'pip install ".[ocr]"' in second.doubts[0].message
    assert second.image in document.images


@pytest.mark.usefixtures("no_ocr")
def test_a_photo_is_turned_as_its_camera_says():
    exif = Image.Exif()
    exif[EXIF_ORIENTATION] = 6
    shown = Image.open(io.BytesIO(cut_out(saved(Image.new("L", (80, 40)), "JPEG", exif=exif), Place())))
    assert shown.height == 2 * shown.width


def test_a_cut_out_of_a_page_that_is_not_there_says_so(photo):
    with pytest.raises(NotFoundError, match="no page 2"):
        cut_out(photo, Place(page=2))


def test_text_has_no_cut_out():
    assert cut_out(b"The gate is closed.", Place()) is None
