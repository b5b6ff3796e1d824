// A drafted slip, side by side or in prose.
#import "common.typ": colour, emblem, picture, ruled, serif, spans
#let data = json("/data.json")

#set document(title: data.subject, author: data.issuer, date: none)
#set text(font: serif, size: 11.5pt, lang: "en", hyphenate: false, ligatures: false)
#set par(leading: 0.5em, spacing: 1.1em, linebreaks: "simple")
#set page(paper: "a4", margin: (x: 65pt, y: 66pt), numbering: "1")

// The `closing` lines stay with the signature, which must not stand alone on a page.
#let lines(all, closing: false) = for it in all {
  let is-lead = it.remark or (it.spans == "" and it.piece == none)
  block(inset: (left: it.indent * 1pt), sticky: if it == all.last() { closing } else { is-lead }, if it.piece == none {
    if it.label != "" { it.label + " " }
    if it.heading != "" { strong(it.heading) + " " }
    if it.remark { emph(it.spans) } else { spans(it.spans) }
  } else if it.piece.kind == "table" { ruled(it.piece) } else { picture(it.piece) })
}

#align(center, { emblem(48pt); block(text(size: 16pt, weight: "bold", fill: colour, data.issuer)) })
#data.reference #h(1fr) #data.date

#strong(data.subject)

#data.preamble

#if data.style == "prose" {
  for item in data.items { v(6pt); lines(item.prose, closing: item == data.items.last()) }
} else {
  set text(size: 10pt)
  table(
    columns: data.widths.map(width => width * 1pt),
    inset: (x: 4.5pt, y: 6pt),
    stroke: 0.5pt,
    table.header(..data.columns.map(strong)),
    ..data.items.map(item => (item.number, item.rule, lines(item.old), lines(item.new))).flatten(),
  )
}

#block(above: 56pt, width: 100%, align(right, strong(data.signatory)))
