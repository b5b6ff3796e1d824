#import "/common.typ": *
#let data = json("/data.json")
#show: paper.with(data, "Reprints: " + data.subject)

#leaflet-head(data, "Reprints")

// Each reprint is cut out and posted on its own, so each says where it belongs, and a short one is never split.
#for it in data.reprints {
  let body = {
    block(sticky: true, above: 0pt, below: 10pt, {
      { show heading: none; heading(it.title) }
      text(font: sans, size: 9pt)[*#it.instruction* #h(4pt) #small(data.subject)]
    })
    flow(it.text)
  }
  layout(room => block(
    width: 100%, above: 16pt, inset: (y: 12pt), outset: (x: 20pt),
    stroke: (top: (thickness: 0.5pt, dash: "dashed", paint: faint)),
    breakable: measure(body, width: room.width).height > room.height / 2,
    body,
  ))
}
#if data.reprints == () [No change is posted.]
