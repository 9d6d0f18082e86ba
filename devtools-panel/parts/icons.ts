import { html, type TemplateResult } from 'lit'

const PATHS = {
  add: 'M8 3v10M3 8h10',
  back: 'M9.5 3.5 5 8l4.5 4.5',
  close: 'm4 4 8 8m0-8-8 8',
  copy: 'M6 6h7.5v7.5H6zM10 3.5v-1H2.5V10h1',
  corner: 'M2.5 3h11v10h-11zM8.5 13V8.5h5',
  link: 'm6.2 9.8 3.6-3.6M7.2 4.2l.9-.9a3.2 3.2 0 0 1 4.6 4.6l-.9.9M8.8 11.8l-.9.9a3.2 3.2 0 0 1-4.6-4.6l.9-.9',
  reset: 'M2.8 8.5a5.2 5.2 0 1 0 1.3-4L2.8 6M2.8 2.8V6H6',
  search: 'M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0Zm-1.2 3.3 3.2 3.2',
}

export const icon = (name: keyof typeof PATHS): TemplateResult => html`
  <svg width="15" height="15" viewBox="0 0 16 16" fill="none" stroke="currentColor" stroke-width="1.5"
    stroke-linecap="round" stroke-linejoin="round" aria-hidden="true"><path d=${PATHS[name]} /></svg>`

export const logo: TemplateResult = html`
  <svg width="20" height="20" viewBox="0 0 20 20" fill="none" stroke="var(--accent)" stroke-width="1.6"
    aria-hidden="true">
    <circle cx="7" cy="10" r="5.5" /><circle cx="13" cy="10" r="5.5" />
    <path d="M10 5.4a5.5 5.5 0 0 1 0 9.2 5.5 5.5 0 0 1 0-9.2Z" fill="var(--accent)" stroke="none" />
  </svg>`
