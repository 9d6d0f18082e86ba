/** Copies a link to the present state, and says what it carries and what it does not. */
import type { Context } from './context.ts'
import { copy } from './parts/copy.ts'

const LIST = new Intl.ListFormat('en-GB')

export function copyLink(context: Context): void {
  const { host, state, edits } = context
  const { href, user, lacksUser } = host.link()
  const carried = [
    state.scenarios.length && 'the scenarios',
    Object.keys(state.pins).length && 'the pins',
    user && `the user ${host.userNames(user)[0]}`,
    user === null && 'that nobody is signed in',
    'the seed',
  ]
  const kept = [
    edits.size && 'Edits',
    host.mock.stores().length && (edits.size ? 'changed records' : 'Changed records'),
  ]
  const listed = (parts: unknown[]): string => LIST.format(parts.filter((part) => typeof part === 'string'))
  const sentences = [
    `Link copied. It carries ${listed(carried)}.`,
    listed(kept) && `${listed(kept)} stay in this browser.`,
    lacksUser && 'So does the signed-in user, who was added here.',
  ]
  void copy(context, href, sentences.filter(Boolean).join(' '))
}
