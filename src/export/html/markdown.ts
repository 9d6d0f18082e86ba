import { Marked } from 'marked'
import { html, Markup } from './markup.ts'

const SAFE_LINK = /^(https?:\/\/|mailto:|#)/i

function link(href: string, label: string): string {
  return SAFE_LINK.test(href) ? html`<a href="${href}" rel="noreferrer">${new Markup(label)}</a>`.text : label
}

const marked = new Marked({
  // With these two off, raw HTML is read as ordinary text.
  tokenizer: { html: () => undefined, tag: () => undefined },
  renderer: {
    link({ href, tokens }) {
      return link(href, this.parser.parseInline(tokens) || html`${href}`.text)
    },
    // The page makes no request, so an image is a link to it.
    image: ({ href, text }) => link(href, html`${text || href}`.text),
    // A description's headings would break the page's outline.
    heading({ tokens }) {
      return `<p><strong>${this.parser.parseInline(tokens)}</strong></p>`
    },
    checkbox: ({ checked }) => (checked ? '☑ ' : '☐ '),
  },
})

export function markdown(text: unknown): Markup | undefined {
  if (typeof text !== 'string' || !text.trim()) return undefined
  return html`<div class="prose">${new Markup(marked.parse(text, { async: false }))}</div>`
}
