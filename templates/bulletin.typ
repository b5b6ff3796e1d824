#import "/common.typ": *
#let data = json("/data.json")
#show: paper.with(data, "Change bulletin: " + data.subject, margin: 45pt)

#leaflet-head(data, "Change bulletin")

#let side(it) = table.cell(breakable: not it.whole, wording(it, (it.indent + 1) * 12pt, 12pt))
#let gap(across) = table.cell(colspan: across, align: center, small[Unchanged wording is left out.])

#for group in data.groups {
  heading(level: 1, group.heading)
  for it in group.comparisons {
    heading(level: 2, it.title)
    if it.flags != () {
      block(sticky: true, text(font: sans, size: 9pt, weight: "semibold", fill: accent, it.flags.join("\u{2003}·\u{2003}")))
    }
    for said in it.notes { block(sticky: true, spacing: 6pt, if said.title == "" { small(said.text) } else { note(said + (indent: 0)) }) }
    set text(size: 10pt)
    table(
      columns: it.columns.map(_ => 1fr),
      inset: (x: 6pt, y: 4.5pt),
      stroke: (x: 0.4pt + luma(120), y: none),
      fill: (_, y) => if y == 0 { luma(238) },
      table.hline(stroke: 0.4pt + luma(120)),
      table.header(..it.columns.map(name => small[*#name* #h(4pt) #it.title])),
      ..it.rows.map(row => if row == none { gap(it.columns.len()) } else { row.map(side) }).flatten(),
      table.hline(stroke: 0.4pt + luma(120)),
    )
  }
}
#if data.groups == () [No change is posted.]

#pagebreak()
= #data.sheet.title
#data.title. #data.subject.

#data.undertaking
#listing(data.sheet, row-height: 26pt)
