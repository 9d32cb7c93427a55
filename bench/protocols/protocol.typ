// Lays out the blocks of model.py. protocol.html does the same for a browser.
#let protocol = json(bytes(sys.inputs.protocol))

#let navy = rgb("#1f4e79")
#let grey = rgb("#59636e")
#let hairline = 0.4pt + rgb("#c9cfd6")
#let inks = (plain: rgb("#1c2126"), good: rgb("#23693f"), bad: rgb("#b3261e"), doubt: rgb("#8a5a00"))

// A serial may be one word that is wider than its column. A hyphen breaks it well enough.
#let breakable(words) = if words.len() < 20 { words } else {
  let is-short(word) = word.match(regex("^\\p{Ll}{1,25}\\W?$|^([^-]{0,19}-)*[^-]{0,19}$")) != none
  let broken(word) = if word.len() < 20 or is-short(word) { word } else { word.clusters().map(box).join() }
  words.split(" ").map(broken).join(" ")
}

#let small(words) = text(size: 8pt, fill: grey, weight: "regular", words)

#let cell(it) = if type(it) == str { breakable(it) } else {
  text(fill: inks.at(it.tone), weight: if it.tone == "plain" { 400 } else { 700 }, breakable(it.text))
  if it.note != "" { linebreak() + small(breakable(it.note)) }
}

#let pairs(items, ..columns) = grid(
  columns: columns.pos(),
  column-gutter: 8pt,
  row-gutter: 5.5pt,
  ..items.map(((name, value)) => (text(fill: grey, name), breakable(value))).flatten(),
)

#let label-card(it) = block(width: 100%, stroke: 0.8pt, inset: 9pt, breakable: false, {
  if protocol.watermark != "" {
    block(text(fill: inks.bad, weight: "bold", tracking: 2pt, protocol.watermark))
  }
  block(text(size: 12pt, weight: "bold", it.title))
  set text(size: 9pt)
  block(strong(it.disposition))
  let stamp = if it.stamp != "" {
    rect(width: 100%, height: 22mm, stroke: hairline, align(center + bottom, small(it.stamp)))
  }
  grid(columns: (1fr, 22mm), column-gutter: 4pt, pairs(it.pairs, auto, 1fr), stamp)
  if it.serials != "" { block(small(breakable(it.serials))) }
})

#let draw = (
  table: it => {
    set text(size: 9pt)
    set par(leading: 0.45em)
    block(breakable: it.rows.len() > 8, table(
      columns: it.columns.map(column => column.share * 1fr),
      align: it.columns.map(column => if column.numeric { right } else { left }),
      inset: (x: 4pt, y: 3.2pt),
      stroke: (top: none, x: none, bottom: hairline),
      fill: (_, y) => if y == 0 { rgb("#e9eef3") },
      table.header(..it.columns.map(column => text(size: 8.5pt, weight: "bold", column.heading))),
      ..it.rows.flatten().map(each => table.cell(breakable: false, cell(each))),
    ))
  },
  facts: it => pairs(it.pairs, ..if it.abreast == 1 { (48mm, 1fr) } else { (2fr, 3fr) * it.abreast }),
  paragraphs: it => for line in it.lines { par(breakable(line)) },
  banner: it => block(
    width: 100%,
    inset: 8pt,
    stroke: 1.2pt + inks.at(it.tone),
    breakable: false,
    grid(
      columns: if it.word.clusters().len() > 16 { 1fr } else { (auto, 1fr) },
      column-gutter: 14pt,
      row-gutter: 8pt,
      align: horizon,
      text(size: 17pt, weight: "bold", fill: inks.at(it.tone), it.word),
      it.lines.map(breakable).join(linebreak()),
    ),
  ),
  caution: it => block(
    width: 100%,
    inset: (x: 9pt, y: 6pt),
    fill: rgb("#fdf3dc"),
    stroke: (left: 2.5pt + inks.doubt),
    breakable(it.text),
  ),
  figure: it => block(above: 9pt, width: 100%, align(center, image(bytes(it.chart), format: "svg", width: 84%))),
  signatures: it => block(breakable: false, sticky: true, grid(
    columns: (48mm, 3fr, 2fr, 1.4fr),
    column-gutter: 10pt,
    row-gutter: 3pt,
    it.verdict.first(),
    grid.cell(colspan: 3, strong(it.verdict.last())),
    ..it.signers.map(((role, name, day)) => (
      grid.cell(align: bottom, inset: (top: 10pt, bottom: 3pt), role),
      (breakable(name), "", day).map(words => grid.cell(
        align: bottom,
        inset: (bottom: 3pt),
        stroke: (bottom: 0.5pt),
        words,
      )),
      "",
      it.captions.map(small),
    )).flatten(),
  )),
  labels: it => grid(columns: (1fr, 1fr), gutter: 5mm, ..it.labels.map(label-card)),
)

#set document(title: protocol.title + " " + protocol.number)
#set text(font: "Libertinus Serif", size: 9.5pt, lang: protocol.language, fill: inks.plain)
#set text(number-width: "tabular", ligatures: false, hyphenate: false)
#set par(spacing: 0.75em, leading: 0.55em)
#set block(spacing: 8pt)
#show heading: set text(size: 11.5pt, fill: navy)
#show heading: set block(above: 12pt, below: 6pt)

#set page(
  paper: "a4",
  margin: (left: 22mm, right: 15mm, top: 20mm, bottom: 20mm),
  header: {
    if protocol.warning != "" {
      let words = text(fill: white, weight: "bold", protocol.warning)
      block(width: 100%, fill: inks.bad, inset: 4pt, below: 5pt, align(center, words))
    }
    context if here().page() > 1 { small(protocol.title + h(1fr) + protocol.number) }
  },
  footer: context {
    let (before, between, after) = protocol.paging.split("#")
    set par(leading: 0.4em)
    grid(
      columns: (1fr, auto),
      stroke: (top: hairline),
      inset: (top: 4pt),
      text(size: 7pt, fill: grey, protocol.footer.join(linebreak())),
      text(size: 9pt)[#before#here().page()#between#counter(page).final().first()#after],
    )
  },
  foreground: rotate(-50deg, text(size: 84pt, weight: "bold", fill: rgb("#b3261e16"), protocol.watermark)),
)

#let (masthead, approval) = (protocol.masthead, protocol.approval)
// The picture is a data URI, which only an SVG can hold. Base64 needs no escaping.
#let logo = if masthead.logo != "" {
  let frame = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 3 2'><image width='3' height='2' href='"
  pad(right: 10pt, image(bytes(frame + masthead.logo + "'/></svg>"), format: "svg", width: 24mm))
}
#let blank(words, width) = if words == "" { box(width: width, stroke: (bottom: 0.5pt)) } else { words }
#grid(
  columns: (auto, 1fr, auto),
  logo,
  {
    if masthead.name != "" { text(size: 12pt, weight: "bold", breakable(masthead.name)) + linebreak() }
    small(masthead.lines.map(breakable).join(linebreak()))
  },
  if approval != none {
    block(width: 62mm, inset: (left: 6pt), {
      strong(approval.heading) + linebreak() + approval.role + v(5pt)
      blank("", 22mm) + " / " + blank(approval.name, 28mm) + v(1pt) + blank(approval.date, 22mm)
    })
  },
)
#v(2pt)
#grid(
  columns: (1fr, auto),
  align: bottom,
  stroke: (bottom: 1.2pt + navy),
  inset: (bottom: 7pt),
  text(size: 19pt, weight: "bold", fill: navy, protocol.title),
  protocol.number,
)
#block(below: 11pt, text(size: 13pt, protocol.subject))

#for section in protocol.sections {
  if section.new_page { pagebreak(weak: true) }
  if section.heading != "" { heading(section.heading) }
  for each in section.blocks { draw.at(each.kind)(each) }
}
#align(center, small("— " + protocol.end + " —"))
