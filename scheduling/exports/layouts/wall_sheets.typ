#import "paper.typ": *
#show: paper

#let place-cell(cell) = {
  let lines = cell.people.map(((name, code)) => [#name \ #text(size: 6.5pt, fill: muted, code)])
  if cell.unmanned != none {
    let warning = text(weight: "bold", fill: colours.unmanned.ink, cell.unmanned)
    let banner = box(width: 100%, fill: colours.unmanned.fill, inset: (y: 4pt), radius: 2pt, warning)
    lines.push(banner)
  }
  if lines.len() == 0 {
    table.cell(fill: colours.leave.fill, text(fill: muted, data.closed))
  } else {
    stack(spacing: 6pt, ..lines)
  }
}

#let week-table(posts, week) = table(
  columns: (24mm,) + (1fr,) * 7,
  align: center + horizon,
  // A small station's sheet has room to breathe; a large one's should still fit its page.
  inset: (_, y) => (x: 2.5pt, y: if y == 0 { 5pt } else if posts.len() <= 3 { 12pt } else { 4pt }),
  stroke: rule,
  fill: (_, y) => if y == 0 { navy },
  ..(week.name, ..week.days).map(day => text(fill: white, weight: "semibold", day)),
  ..for post in posts {
    let colour = colours.at(post.colour)
    let label = text(size: 8pt, fill: colour.ink)[#strong(post.shift) \ #post.hours]
    (table.cell(fill: colour.fill, label),)
    post.cells.slice(week.first, count: 7).map(cell => place-cell(cell))
  },
)

#for sheet in data.items {
  // The station's name heads every page, because a long period takes more than one.
  page(margin: (top: 29mm), header-ascent: 4mm, header: masthead(sheet.title, sheet.subtitle, 18pt), {
    for week in data.weeks { block(breakable: false, below: 4mm, week-table(sheet.posts, week)) }
  })
}
#if data.items.len() == 0 { masthead(data.nothing, "", 14pt) }
