#import "paper.typ": *
#show: paper

#let day-cell(date, day) = {
  let colour = colours.at(day.colour)
  table.cell(fill: colour.fill, text(fill: colour.ink, {
    text(size: 7pt, date)
    linebreak()
    text(weight: if day.place == none { "regular" } else { "bold" }, size: if data.rtl { 0.9em } else { 1em }, day.label)
    if day.place != none {
      linebreak()
      day.place
    }
  }))
}

#for slip in data.items {
  block(breakable: false, width: 100%, inset: (bottom: 5mm), below: 6mm, stroke: (bottom: (thickness: 0.5pt, paint: muted, dash: "dashed")), {
    masthead(slip.title, slip.subtitle, 13pt)
    v(3mm, weak: true)
    set text(size: 8.5pt)
    table(
      columns: (1fr,) * 7,
      align: center + top,
      inset: (x: 2pt, y: 4.5pt),
      stroke: rule,
      fill: (_, y) => if y == 0 { navy },
      ..data.weekdays.map(day => text(fill: white, weight: "semibold", day)),
      ..data.dates.zip(slip.days).map(((date, day)) => day-cell(date, day)),
    )
  })
}
#if data.items.len() == 0 { masthead(data.nothing, "", 14pt) }
