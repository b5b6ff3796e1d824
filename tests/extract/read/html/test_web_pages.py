import base64
import html
import re
from collections import Counter

import pytest
from PIL import Image
from support.readings import lines, pictures, read, styled, table_text, tables, wording
from support.scans import saved

from slipbook.extract.pages import lines_of


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("<p>one\n  two<br>three</p>four", ["one two", "three", "four"]),
        ("<div>one<div>two</div>three</div>", ["one", "two", "three"]),
        ("<p>sig<b>nal</b> 10<sup>2</sup>&nbsp;m</p>", ["signal 10² m"]),
        ("<p>under <50 m, or < 1 ohm</p>", ["under <50 m, or < 1 ohm"]),
        ("<body>one</body></html><p>two", ["one", "two"]),
        ("<html><title>t</title><script>x</script><style>p{}</style><!-- c --><p>one", ["one"]),
        ("<pre>one\ntwo</pre>", ["one", "two"]),
        ("<div style='display:flex'><div>(a)</div><div>one</div></div><p>two", ["(a) one", "two"]),
        ("<table><tr><td><p>one<p>two</table>", ["one", "two"]),
        ("<ol start=3><li>a<ol type=i><li>b<li value=4><p>c</ol><li>d</ol>", ["3. a", "i. b", "iv. c", "4. d"]),
        ("<ol style='list-style: lower-alpha'><li>one<li>(x) two</ol>", ["a. one", "(x) two"]),
        ("<ol><li>1.5 metres</ol>", ["1. 1.5 metres"]),
        ("<ul><li>one</ul><ul style='list-style-type:none'><li>two</ul>", ["• one", "two"]),
    ],
)
def test_each_block_or_break_is_a_line(markup, expected):
    assert wording(read(markup)) == expected


def test_weight_and_strike_come_from_tags_inline_styles_and_classes():
    document = read(
        "<html><style>.gone{text-decoration:line-through}</style><h2>a</h2><p style='font-weight:600'>b "
        "<span style='font-weight:normal'>c</span></p><p><del>d</del> <span class=gone>e</span> f"
    )
    assert (styled(document, "bold"), styled(document, "struck")) == ("a b", "d e")
    assert [line.heading for line in lines(document)] == [2, 0, 0]


def test_indent_adds_up_from_margins_and_lists_but_not_from_a_frame():
    markup = "<div style='padding:24px'>a<div style='margin-left:20px'>b<ul><li>c</ul></div></div>"
    assert [line.indent for line in lines(read(markup))] == [0, 15, 45]


def test_page_breaks_number_the_pages():
    markup = "<div style='page-break-after:always'>a</div><p>b<p style='break-before:page'>c"
    assert [line.page for line in lines(read(markup))] == [1, 2, 3]


def test_a_table_keeps_its_spans_its_header_and_its_caption():
    document = read(
        "<table border=1><caption>Delays</caption><tr><th rowspan=2>a<th colspan=2>b<tr><td>c<td>d<tr><td>e</table>"
    )
    assert wording(document) == ["Delays"]
    assert table_text(document) == [["a", "b", None], [None, "c", "d"], ["e", "", ""]]
    assert (tables(document)[0].header_rows, tables(document)[0].ruled) == (1, True)


def test_markdown_left_in_the_blocks_is_read_as_markdown():
    document = read("<html><p>### 8.1 Plans<p>---<p>| No. | Delay |<p>| 1 | 60 |")
    assert [(line.text, line.heading) for line in lines(document)] == [("8.1 Plans", 3)]
    assert table_text(document) == [["No.", "Delay"], ["1", "60"]]


def test_a_table_inside_a_cell_stays_inside():
    (outer,) = tables(read("<table><tr><td>a<td><table><tr><td>b<td>c</table></table>"))
    assert [cell.text for cell in outer.rows[0][1].elements[0].rows[0]] == ["b", "c"]


def test_only_an_image_in_the_page_itself_is_loaded(tmp_path):
    png = saved(Image.new("L", (4, 4)))
    (tmp_path / "lamp.png").write_bytes(png)
    inline = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    document = read(f"<p><img src='{inline}' width=40><img src='{(tmp_path / 'lamp.png').as_uri()}'>")
    first, second = pictures(document)
    assert (document.images, first.width, second.image) == ({first.image: png}, 30, "")


def test_a_damaged_image_is_doubted():
    assert read("<p><img src='data:image/png;base64,AAAA'>").pages[0].doubts[0].code == "picture"


def test_no_word_of_a_real_malformed_edition_is_lost(documents):
    data = (documents / "books" / "irsem2021_before_slip5.html").read_bytes()
    markup = re.sub(r"<(style|title)\b.*?</\1>|<!--.*?-->", "", data.decode("utf-8"), flags=re.DOTALL)
    source = Counter(re.findall(r"[A-Za-z0-9]+", html.unescape(re.sub(r"<[A-Za-z/][^>]*>", " ", markup))))
    found = Counter(re.findall(r"[A-Za-z0-9]+", " ".join(line.text for line in lines_of(read(data).elements()))))
    assert source.total() > 100_000
    assert not source - found
