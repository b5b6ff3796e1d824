#import "/common.typ": *
#let data = json("/data.json")
#show: paper.with(data, data.title)

#page(footer: none, {
  set align(center)
  v(1fr)
  emblem(90pt)
  text(font: sans, size: 13pt, {
    if data.issuer != "" and not cell.name.contains(data.issuer) { block(data.issuer) }
    block(cell.name)
  })
  v(24pt)
  line(length: 100%, stroke: 1.5pt + colour)
  block(inset: (y: 14pt), text(size: 28pt, weight: "bold", fill: colour, data.title))
  line(length: 100%, stroke: 0.5pt + colour)
  v(1.5fr)
  align(left, notices(data))
  v(0.4fr)
})

= #data.register.title
#if data.register.lines == () [No slip is on file.] else { listing(data.register) }

#let named(caption) = caption.filter(words => words != "").join(" ")
#let listed = data.chapters.map(chapter => chapter.text).sum(default: ()).filter(it => it.at("outline", default: 0) > 0)
#let long = listed.len() > 30

#if listed != () {
  if long { pagebreak() }
  heading(outlined: false, bookmarked: true)[Contents]
  context {
    set text(size: 10pt)
    let numbers = query(<listed>).map(found => found.location())
    for (it, at) in listed.zip(numbers) {
      let (number, words) = it.caption
      let entry = [#number#h(6pt)#words#box(width: 1fr, inset: (x: 4pt), line(length: 100%, stroke: (thickness: 0.6pt, dash: "loosely-dotted", paint: faint)))#at.page()]
      block(
        inset: (left: (it.outline - 1) * 14pt), above: if it.division { 11pt } else { 6pt }, below: 6pt,
        link(at, par(hanging-indent: 24pt, if it.division { strong(entry) } else { entry })),
      )
    }
  }
}

// The heading is only for the bookmarks and the running heads; `flow` prints the words.
#let mark(it) = {
  show heading: none
  [#heading(level: it.outline, named(it.caption))<listed>]
  if not it.division { [#metadata(it.caption.at(0))<rule>] }
}

// The chapter, and the rule that the page opens in or with.
#let running-head(chapter, start) = context {
  let earlier = query(selector(<rule>).before(here()).after(start))
  let rule = if earlier == () { "" } else { earlier.last().value.trim(".", at: end) }
  small(grid(columns: (1fr, auto), column-gutter: 20pt, chapter, rule))
  v(-4pt)
  line(length: 100%, stroke: 0.4pt + luma(150))
}

#for (number, chapter) in data.chapters.enumerate() {
  let start = label("run-" + str(number))
  page(header: running-head(chapter.title, start), [#metadata(none)#start] + flow(chapter.text, mark: mark))
}

#for annex in data.annexes {
  heading(level: if annex.name in ("items", "approvals") { 1 } else { 2 }, annex.title)
  listing(annex)
}
