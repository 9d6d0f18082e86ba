/** Small templates that several tabs share. */
import { html, nothing, type TemplateResult } from 'lit'
import type { Context } from '../context.ts'
import type { Source } from '../mock-types.ts'
import { icon } from './icons.ts'

export function searchBox(
  label: string,
  value: string | undefined,
  onInput: (text: string) => void,
  hint: string = label,
): TemplateResult {
  const changed = ({ target }: Event): void => onInput((target as HTMLInputElement).value)
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || !value) return
    event.preventDefault()
    onInput('')
  }
  return html`
    <div class="search">
      ${icon('search')}
      <input type="search" aria-label=${label} placeholder=${hint} spellcheck="false" .value=${value ?? ''}
        @input=${changed} @keydown=${onKey} />
    </div>`
}

export const emptyState = (title: string, text: string): TemplateResult =>
  html`<p class="empty" role="status"><strong>${title}</strong> <span class="quiet">${text}</span></p>`

/** Details that cover a list. Escape leads back to it. */
export function cover(title: unknown, aside: unknown, body: unknown, back: () => void): TemplateResult {
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return
    event.preventDefault()
    back()
  }
  return html`
    <div class="cover" @keydown=${onKey}>
      <div class="heading">
        <button class="icon-button" aria-label="Back" title="Back" data-focus="back"
          @click=${back}>${icon('back')}</button>
        <h3 class="cut">${title}</h3>
        ${aside}
      </div>
      <div class="details" role="group" aria-label="Details" tabindex="0">${body}</div>
    </div>`
}

export const agreementLink = ({ go, view }: Context, id: string): TemplateResult =>
  html`<button class="link" @click=${() => go({ tab: 'agreements', agreement: id, from: view.tab }, 'back')}>${id}</button>`

/** With a dev server, it opens the editor there. */
export function sourceLink({ host: { dev }, say }: Context, { file, line, column }: Partial<Source> = {}): unknown {
  if (!file) return nothing
  const text = `${file}:${line}`
  if (!dev) return html`<span class="mono">${text}</span>`
  const open = (): unknown => dev.openInEditor({ file, line, column }).catch((error: Error) => say(error.message))
  return html`<button class="link mono" title="Open in the editor" aria-label="Open ${text} in the editor"
    @click=${open}>${text}</button>`
}
