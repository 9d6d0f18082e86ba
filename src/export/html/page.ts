/** The reference as one HTML file that needs no other. */
import { createHash } from 'node:crypto'
import { own } from '../../values/json.ts'
import type { Reference } from '../api/reference.ts'
import { schemaAnchor, schemaTable } from './fields.ts'
import { markdown } from './markdown.ts'
import { html, Markup, type Part } from './markup.ts'
import { headingOf, methodBadge, operationBlock } from './operation.ts'
import { SCRIPT } from './script.ts'
import { STYLE } from './style.ts'

export const HTML_MARK = '<meta name="generator" content="entente docs">'

interface Section {
  name: string
  description?: string
  items: { anchor: string; label: Part; block: Markup }[]
}

function anchorMaker(): (text: string) => string {
  const taken = new Set(['search', 'content'])
  return (text) => {
    const stem = text.match(/[\p{L}\p{N}_]+/gu)?.join('-') ?? 'agreement'
    let anchor = stem
    for (let count = 2; taken.has(anchor); count++) anchor = `${stem}-${count}`
    taken.add(anchor)
    return anchor
  }
}

function sectionsOf({ api: { library }, groups }: Reference): Section[] {
  const anchorFor = anchorMaker()
  const sections = groups.map(({ name, description, operations }) => {
    const items = operations.map((operation) => {
      const { agreement } = operation
      const anchor = anchorFor(agreement.id)
      const [heading, path] = [headingOf(agreement), agreement.request.path.text]
      const label = html`${methodBadge(agreement.request.methods[0])} <span>${heading !== path && heading} <small>${path}</small></span>`
      return { anchor, label, block: operationBlock(operation, anchor, library.named) }
    })
    return { name: name.trim() || 'Other', description, items }
  })
  const schemas = [...library.named]
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .map(([name, schema]) => {
      const anchor = schemaAnchor(name)
      const block = html`<article id="${anchor}">
        <header data-find><h3><a href="#${anchor}">${name}</a></h3></header>
        <div>${markdown(own(schema, 'description'))}${schemaTable(schema)}</div>
      </article>`
      return { anchor, label: name, block }
    })
  return schemas.length ? [...sections, { name: 'Schemas', items: schemas }] : sections
}

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

export function htmlPage(reference: Reference): string {
  const sections = sectionsOf(reference)
  const links = ({ name, items }: Section): Markup =>
    html`<li><b>${name}</b><ul>${items.map(({ anchor, label }) => html`<li><a href="#${anchor}">${label}</a></li>`)}</ul></li>`
  const blocks = ({ name, description, items }: Section): Markup =>
    html`<section><h2>${name}</h2>${markdown(description)}${items.map(({ block }) => block)}</section>`
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    ${new Markup(HTML_MARK)}
    <meta http-equiv="content-security-policy" content="default-src 'none'; img-src data:; base-uri 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${reference.title}</title>
    <link rel="icon" href="data:,">
    <style>${new Markup(STYLE)}</style>
    </head>
    <body>
    <header>
      <a class="skip" href="#content">Skip to the content</a>
      <h1>${reference.title}</h1>
      <div role="search" hidden>
        <input id="search" type="search" aria-label="Search" placeholder="Search paths, fields, text" autocomplete="off">
        <small role="status"></small>
      </div>
      <nav aria-label="Contents"><details open><summary>Contents</summary><ul>${sections.map(links)}</ul></details></nav>
    </header>
    <main id="content">
      ${sections.map(blocks)}
      <p class="nothing"${sections.length > 0 && html` hidden`}>${sections.length ? 'Nothing matches that search.' : 'The contracts have no agreements yet.'}</p>
    </main>
    <script>${new Markup(SCRIPT)}</script>
    </body>
    </html>
  `.text
}
