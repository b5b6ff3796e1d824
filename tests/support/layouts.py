"""One small G&SR, and the ways in which different railways number and set it."""

import html
import io
import textwrap
from typing import NamedTuple

HEAD = "सामान्य एवं सहायक नियम / General and Subsidiary Rules"
CHAPTERS = {1: ("I", "PRELIMINARY"), 3: ("II", "SIGNALS"), 4: ("III", "WORKING OF TRAINS")}
TOPICS = ("Lamps", "Keys", "Registers", "Flags", "Bells", "Points")
SPELLINGS = (
    "S.R.{rule}.{n}.",
    "SR {rule}-{n}",
    "SR {rule}/{n}",
    "S.R.{rule} ({roman})",
    "SR {rule} ({n})",
    "SR {rule}.0{n}",
    "SR {rule}(1).0{n}",
    "S.R. {rule}({letter})",
)


class Entry(NamedTuple):
    """A paragraph. `address` is how a reader would cite it, and `last` the words that the provision ends with."""

    kind: str
    depth: int
    label: str
    words: str
    address: str = ""
    last: str = ""


def entries(spelling):
    book = []
    for chapter, (numeral, title) in enumerate(CHAPTERS.values(), 1):
        book += [Entry("title", 0, "", f"CHAPTER {numeral}"), Entry("title", 0, "", title)]
        for count, topic in enumerate(TOPICS, 1):
            book += _rule(f"{chapter}.0{count}", topic, spelling, count % 3)
    return book


def _rule(rule, topic, spelling, form):
    thing = f"the {topic.lower()} of yard {rule.replace('.', '')}"
    sr = [spelling.format(rule=rule, n=n, roman="i" * n, letter="-ab"[n]) for n in (1, 2)]
    inner = ("i", "ii") if "letter" in spelling else ("a", "b")
    one = f"The Station Master shall examine {thing} at the start of each turn of duty, as laid down in Rule 1.02."
    two = f"A defect in {thing} shall be reported at once to the Controller, who shall pass the report on to-"
    x, y = f"the inspector who looks after {thing}; and", f"the officer who answers for {thing}."
    three = f"Nobody shall lend {thing} to another station without a written order from the Controller."
    first = f"The result of examining {thing} shall be written in the diary, and the entry shall show:-"
    a, b = f"the hour at which {thing} were seen; and", f"the name of the person who saw {thing}."
    second = f"Spares for {thing} shall be kept under lock, and counted every month in the way given in SR 1.01.1."
    subsidiary = [
        Entry("SR", 0, sr[0], first, sr[0], b),
        Entry("SR", 1, f"({inner[0]})", a, f"{sr[0].rstrip('.')}({inner[0]})", a),
        Entry("SR", 1, f"({inner[1]})", b, f"{sr[0].rstrip('.')}({inner[1]})", b),
        Entry("SR", 0, sr[1], second, sr[1], second),
    ]
    if form == 0:
        return [Entry("GR", 0, f"{rule}.", f"{topic}.- {one}", f"GR {rule}", one), *subsidiary]
    general = [
        Entry("GR", 0, f"{rule}.", f"{topic}.-", f"GR {rule}", three),
        Entry("GR", 1, "(1)", one, f"GR {rule}(1)", one),
        Entry("GR", 1, "(2)", two, f"GR {rule}(2)", y),
        Entry("GR", 2, "(a)", x, f"GR {rule}(2)(a)", x),
        Entry("GR", 2, "(b)", y, f"GR {rule}(2)(b)", y),
        Entry("GR", 1, "(3)", three, f"GR {rule}(3)", three),
    ]
    cut = 2 if form == 1 else len(general)
    return [*general[:cut], *subsidiary, *general[cut:]]


def front(book):
    """The title page, the register and the contents, each a list of lines."""
    rules = [entry for entry in book if entry.kind == "title" or (entry.kind == "GR" and not entry.depth)]
    contents = [f"{e.label} {e.words.split('.')[0]} {n if e.label else ''}".strip() for n, e in enumerate(rules, 1)]
    return [
        ["CHANDRAVAN RAILWAY", "GENERAL AND SUBSIDIARY RULES", "2021", "(Corrected up to Amendment Slip No. 4)"],
        ["REGISTER OF AMENDMENT SLIPS", "1. 12.03.2021 SR 1.02.1", "2. 04.08.2021 GR 2.03", "3. 09.01.2022 GR 3.01"],
        ["CONTENTS", *contents],
    ]


def as_text(book, *, width=72, page=0, capitals=False):
    """Hard-wrapped, with no blank lines; with a head and a page number every `page` lines."""
    lines = [line for part in front(book) for line in (*part, "")]
    for entry in book:
        margin = "    " * entry.depth
        lines += textwrap.wrap(
            f"{entry.label} {entry.words}".strip(), width, initial_indent=margin, subsequent_indent=margin
        )
    if page:
        pages = [lines[start : start + page] for start in range(0, len(lines), page)]
        lines = [line for n, rows in enumerate(pages, 1) for line in (*rows, "", f"{n:^{width}}", "", HEAD, "")]
    text = "\n".join(lines)
    return (text.upper() if capitals else text).encode()


def as_html(book, *, table=False):
    """SRs in italics; with `table`, numbers stand in a column of their own."""
    parts = [f"<p>{line}</p>" for part in front(book) for line in part]
    for entry in book:
        words = f"<i>{html.escape(entry.words)}</i>" if entry.kind == "SR" else html.escape(entry.words)
        if entry.kind == "title":
            parts.append(f"{'</table>' * table}<h2>{words}</h2>{'<table>' * table}")
        else:
            parts.append(
                f"<tr><td>{entry.label}</td><td>{words}</td></tr>" if table else f"<p>{entry.label} {words}</p>"
            )
    return f"<html><meta charset=utf-8><body>{''.join(parts).replace('<table></table>', '')}</body></html>".encode()


def as_docx(book):
    """Clauses are numbered by Word, and SRs are in smaller type."""
    import docx
    from docx.oxml import parse_xml
    from docx.shared import Pt

    document = docx.Document()
    numbering = document.part.numbering_part.element
    space = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    for line in (line for part in front(book) for line in part):
        document.add_paragraph(line)
    formats, lists = {"(1)": "decimal", "(a)": "lowerLetter", "(i)": "lowerRoman"}, {}
    for key, entry in enumerate(book, 100):
        paragraph = document.add_paragraph()
        if entry.depth and entry.label in formats:
            lists[entry.kind, entry.depth] = key
            level = f'<w:start w:val="1"/><w:numFmt w:val="{formats[entry.label]}"/><w:lvlText w:val="(%1)"/>'
            abstract = (
                f'<w:abstractNum {space} w:abstractNumId="{key}"><w:lvl w:ilvl="0">{level}</w:lvl></w:abstractNum>'
            )
            numbering.insert(0, parse_xml(abstract))
            numbering.append(parse_xml(f'<w:num {space} w:numId="{key}"><w:abstractNumId w:val="{key}"/></w:num>'))
        if entry.depth:
            paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = lists[entry.kind, entry.depth]
            paragraph.paragraph_format.left_indent = Pt(24 * entry.depth)
        run = paragraph.add_run(entry.words if entry.depth else f"{entry.label}\t{entry.words}".strip())
        run.font.size = Pt(9 if entry.kind == "SR" else 12)
    document.save(data := io.BytesIO())
    return data.getvalue()


def as_pdf(book, *, general="", subsidiary="size: 8pt", margin=False, columns=1):
    """`general` and `subsidiary` are Typst text settings. With `margin`, numbers hang in the margin."""
    import typst

    head = f'[#"{HEAD}" #h(1fr) #context counter(page).display()]'
    source = [f'#set page(paper: "{"a5" if columns == 1 else "a4"}", header: {head})', "#set par(justify: true)"]
    for part in front(book):
        source += [*(f'#block("{line}")' for line in part), "#pagebreak()"]
    source.append(f"#set page(columns: {columns})")
    for entry in book:
        style = subsidiary if entry.kind == "SR" else general
        label, words = (f'text({style}{"," * bool(style)} "{text}")' for text in (entry.label, entry.words))
        if entry.kind == "title":
            source.append(f'#align(center, block(sticky: true, strong("{entry.words}")))')
        elif margin:
            cells = f"[], {label}, {words}" if entry.depth else f"{label}, grid.cell(colspan: 2, {words})"
            source.append(f"#grid(columns: (70pt, {22 * max(entry.depth, 1)}pt, 1fr), {cells})")
        else:
            source.append(f"#pad(left: {14 * entry.depth}pt, [#{label} #{words}])")
    return typst.compile("\n".join(source).encode())
