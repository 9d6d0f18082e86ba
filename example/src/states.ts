/** What a view shows in place of its data: loading, empty and failed. */
import { ApiError } from './api.ts'
import { type Child, el } from './element.ts'

export function notice(title: string, text: string, action?: Child): HTMLElement {
  return el('div.notice', {}, el('h2', {}, title), el('p', {}, text), action)
}

export const backToShop = (): HTMLElement => el('a.button', { href: '#/' }, 'Browse the teas')

export function skeleton(layout: string, count: number): HTMLElement {
  const bones = Array.from({ length: count }, () => el('div.bone'))
  return el(`div.${layout}`, { role: 'status', ariaLabel: 'Loading' }, ...bones)
}

/** Shows `placeholder` until the data is there. `show` gets a function that loads it again. */
export function loading<Data>(
  placeholder: HTMLElement,
  load: () => Promise<Data>,
  show: (data: Data, reload: () => Promise<void>) => HTMLElement,
): HTMLElement {
  const holder = el('div', {}, placeholder)
  const retry = (): void => {
    holder.replaceChildren(placeholder)
    void reload()
  }
  const failure = (error: Error): HTMLElement =>
    error instanceof ApiError && error.status === 404
      ? notice('Not found', error.message, backToShop())
      : notice('Something went wrong', error.message, el('button.button', { onclick: retry }, 'Try again'))
  async function reload(): Promise<void> {
    try {
      holder.replaceChildren(show(await load(), reload))
    } catch (error) {
      holder.replaceChildren(el('div', { role: 'alert' }, failure(error as Error)))
    }
  }
  void reload()
  return holder
}
