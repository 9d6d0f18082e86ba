import { el } from '../element.ts'

/** Asks how to brew a tea, and shows the answer as it is written. */
export function advice(productId: number): HTMLElement {
  const answer = el('p.lead', { ariaLive: 'polite' })
  const problem = el('p.problem', { role: 'status' })
  const button = el('button.plain', { onclick: ask }, 'How do I brew it?')

  function ask(): void {
    const source = new EventSource(`/api/products/${productId}/advice`)
    const finish = (text: string): void => {
      source.close()
      problem.textContent = text
      button.hidden = !text
    }
    answer.textContent = problem.textContent = ''
    button.hidden = true
    source.onmessage = ({ data }): void => answer.append(JSON.parse(data).text)
    source.addEventListener('done', () => finish(''))
    source.onerror = (): void => finish('The answer broke off. Ask again.')
  }

  return el('section.advice', {}, answer, problem, button)
}
