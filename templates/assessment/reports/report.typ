// The season report. All of its text arrives as JSON strings, which Typst never reads as markup.
#let report = json(bytes(sys.inputs.report))
#let words = report.words
#let japanese = report.language == "ja"

#let ink = rgb("17242a")
#let muted = rgb("4c5d65")
#let rule = rgb("c9d0cc")
#let accent = rgb("0b5d6b")
#let tint = rgb("eef5f6")
#let warn = rgb("744a00")
#let warn-tint = rgb("fdf4de")

#set document(title: report.full_title, author: report.fishery)
#set text(font: ("Noto Sans JP", "Libertinus Serif"), size: 9.5pt, fill: ink, lang: report.language)
#set text(top-edge: 0.8em, bottom-edge: -0.2em, costs: (runt: 400%))
#set par(leading: if japanese { 0.7em } else { 0.48em }, spacing: if japanese { 1.15em } else { 0.95em }, linebreaks: "optimized")
#let small(body, fill: muted) = text(size: 0.84em, fill: fill, body)

#show "'": "’"

// English sentences are joined by spaces, which Japanese does not use.
#show regex("[。？] "): it => it.text.trim()

#set page(
  paper: "a4",
  margin: (x: 20mm, top: 24mm, bottom: 22mm),
  header: context small(grid(
    columns: (1fr, auto),
    gutter: 1em,
    if here().page() > 1 { report.full_title },
    text(fill: warn, weight: "bold", report.simulated),
  )),
  footer: context small[#report.source #h(1fr) #counter(page).display("1 / 1", both: true)],
)

#set heading(numbering: (..numbers) => if numbers.pos().len() == 1 { numbering("1", ..numbers) }, hanging-indent: 0pt)
#show heading.where(level: 1): it => block(
  above: 2.2em, below: 1em, sticky: true, width: 100%, inset: (bottom: 5pt), stroke: (bottom: 0.8pt + accent),
  text(size: 14pt, fill: accent, {
    if it.numbering != none { counter(heading).display() + h(0.6em) }
    it.body
  }),
)
#show heading.where(level: 2): it => block(above: 1.9em, below: 0.7em, sticky: true, text(size: 11pt, it.body))

#set figure(gap: 0.55em)
#set figure.caption(position: top)
#show figure: set align(left)
#show figure.caption: it => block(sticky: true, text(size: 8.5pt, context {
  text(fill: accent, weight: "bold")[#it.supplement#if not japanese [~]#it.counter.display()]
  h(0.7em)
  text(weight: "bold", it.body)
}))

#let caution(lines) = if lines.len() > 0 {
  block(
    width: 100%, fill: warn-tint, inset: (x: 9pt, y: 7pt), stroke: (left: 2pt + warn), breakable: false,
    text(size: 0.92em, lines.map(par).join()),
  )
}

#let ruled(columns, rows) = grid(
  columns: columns,
  inset: (x, y) => (y: 0.55em, right: if x + 1 < columns.len() { 1em } else { 0em }),
  stroke: (x, y) => if y > 0 { (top: 0.3pt + rule) },
  ..rows.flatten().map(grid.cell.with(breakable: false)),
)

// Answers with their reasons read better as rows.
#let answers(items) = block(breakable: false, text(size: 0.92em, ruled(
  (33%, 17%, 1fr),
  items.map(item => ([#item.label], strong(item.value), text(fill: muted, item.note))),
)))

// Rows of equal length, so that a fifth figure does not stand alone.
#let figures(items) = if items.len() > 0 {
  let across = calc.ceil(items.len() / calc.ceil(items.len() / 4))
  let cell(body, inset) = grid.cell(fill: tint, inset: (x: 8pt, ..inset), body)
  set par(leading: 0.35em)
  for row in items.chunks(across) {
    block(breakable: false, spacing: 1em, grid(
      columns: (1fr,) * calc.max(across, 3),
      column-gutter: 5pt,
      ..row.map(item => {
        let size = if item.value.len() > 16 { 1.1em } else { 1.5em }
        cell(
          stack(
            spacing: 0.4em,
            small(item.label),
            text(size: size, weight: "bold", item.value),
            ..if item.note != "" { (small(item.note),) },
          ),
          (y: 7pt),
        )
      }),
    ))
  }
}

#let note(item) = if item.note != "" { block(above: 0.6em, small(par(leading: 0.4em, item.note))) }

#let charts(row) = block(above: 1.4em, below: 1.4em, breakable: false, grid(
  columns: (1fr,) * row.len(),
  column-gutter: 6mm,
  ..row.map(chart => {
    figure(image(bytes(chart.svg), width: 100%, alt: chart.alt), caption: chart.title, supplement: words.figure)
    note(chart)
  }),
))

// A few short columns spread over the page would be hard to read across.
#let width-of(item) = if item.widths.sum() < 45 { 60% } else { 100% }

#let data-table(item) = block(above: 1.4em, below: 1.4em, width: width-of(item), breakable: item.numeric.all(number => not number), {
  show figure: set block(breakable: true)
  set text(size: if item.headings.len() > 7 { 7.5pt } else { 8.5pt })
  set par(leading: 0.35em)
  figure(
    caption: item.title,
    supplement: words.table,
    table(
      columns: item.widths.map(share => share * 1fr),
      align: (x, y) => (if item.numeric.at(x) { right } else { left }) + if y == 0 { bottom } else { top },
      inset: (x, y) => (x: 4pt, y: 3.6pt) + if x > 0 and not item.numeric.at(x) { (left: 14pt) },
      stroke: (x, y) => (top: if y < 2 { 0.6pt + muted } else { 0.3pt + rule }, bottom: 0.6pt + muted),
      table.header(..item.headings.map(label => text(fill: muted, label))),
      ..item.rows.map(row => row.cells.map(cell => if row.strong { strong(cell) } else { [#cell] })).flatten(),
    ),
  )
  set text(size: 9.5pt)
  note(item)
})

#let summary(with-chart) = {
  text(size: 1.35em, fill: accent, weight: "bold", report.fishery)
  block(above: 0.8em, below: 0.8em, title(text(size: 22pt, report.title)))
  text(fill: muted, report.period)
  v(2.1em, weak: true)
  heading(numbering: none, outlined: false, bookmarked: true, words.summary)
  figures(report.figures)
  ruled((26%, 1fr), report.findings.map(each => (text(weight: "bold", each.topic), [#each.text])))
  caution(report.cautions)
  if with-chart {
    block(above: 1.6em, below: 0.5em, text(size: 8.5pt, weight: "bold", report.chart.title))
    image(bytes(report.chart.svg), width: 100%, alt: report.chart.alt)
    note(report.chart)
  }
}

// The summary keeps to one page: first it gives up its chart, and then its type gets smaller.
#let contents-height = 24pt + 14pt * calc.ceil((report.chapters.len() + 1) / 2)
#layout(room => {
  let tries = ((10pt, true), (9.5pt, true), (9pt, true), (10pt, false), (9.5pt, false), (9pt, false), (8.5pt, false), (8pt, false))
  let pages = tries.map(((size, chart)) => text(size: size, summary(chart and report.chart != none)))
  let fits(body) = measure(body, width: room.width).height < room.height - contents-height - 14pt
  pages.at(calc.min(..(pages.position(fits), pages.len() - 1).filter(index => index != none)))
})
#v(1fr)
#block(height: contents-height, width: 100%, spacing: 0pt, stroke: (top: 0.6pt + muted), inset: (top: 6pt), {
  set text(size: 9pt)
  show outline.entry: set block(spacing: 5pt)
  block(below: 7pt, text(fill: muted, weight: "bold", words.contents))
  columns(2, gutter: 10mm, outline(title: none, depth: 1))
})
#pagebreak()

#for chapter in report.chapters {
  heading(chapter.title)
  for section in chapter.sections {
    if section.title not in ("", chapter.title) { heading(level: 2, section.title) }
    if section.sentence != "" { block(sticky: section.figures.len() + section.blocks.len() > 0, par(section.sentence)) }
    caution(section.warnings)
    if section.figures.len() > 0 {
      // With no sentence above them, figures would be stranded without their table.
      block(sticky: section.sentence == "", if section.wordy { answers(section.figures) } else { figures(section.figures) })
    }
    for item in section.blocks { if "charts" in item { charts(item.charts) } else { data-table(item) } }
    if section.left_out != "" { block(small(section.left_out)) }
  }
}

#heading(words.methods)
#set text(size: 8.8pt)
#for method in report.methods {
  block(above: 1.6em, below: 0.65em, sticky: true, strong(method.topic))
  method.text.split("\n").map(par).join()
}
