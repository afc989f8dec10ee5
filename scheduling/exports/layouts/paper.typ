// What wall sheets and slips share. All text arrives as JSON strings, so none of it is ever read as markup.
#let data = json(bytes(sys.inputs.data))
#let colours = data.colours.pairs().map(((name, pair)) => (name, (fill: rgb(pair.fill), ink: rgb(pair.ink)))).to-dict()
#let navy = colours.heading.fill
#let muted = colours.leave.ink
#let rule = 0.5pt + rgb(data.rule)

#let edition = {
  if data.draft != none {
    box(stroke: 1pt + navy, inset: (x: 4pt), outset: (y: 3pt), radius: 2pt, text(weight: "bold", data.draft))
    h(6pt)
  }
  data.edition
}

#let masthead(title, subtitle, size) = grid(
  columns: (1fr, auto),
  column-gutter: 12pt,
  row-gutter: 8pt,
  align: (start + bottom, end + bottom),
  text(size: size, weight: "bold", fill: navy, title), text(size: 10pt, weight: "semibold", data.period),
  text(fill: muted, subtitle), text(fill: muted, edition),
)

#let paper(body) = {
  set document(title: data.title)
  set text(font: "IBM Plex Sans Arabic", size: 8.5pt, lang: data.language, dir: if data.rtl { rtl } else { ltr })
  set par(leading: 0.62em)
  set page(
    paper: "a4",
    margin: (x: 11mm, top: 12mm, bottom: 14mm),
    footer: text(size: 7.5pt, fill: muted, grid(columns: (1fr, auto), data.company, data.legend)),
    foreground: if data.draft != none {
      rotate(-35deg, text(size: 120pt, weight: "bold", fill: navy.transparentize(90%), data.draft))
    },
  )
  body
}
