/** Says in words why a choice that is on does nothing. */
import { html, nothing } from 'lit'
import type { Context } from './context.ts'
import type { Choice, Overruling } from './host.ts'
import { counted } from './words.ts'

const NAMED_AGREEMENTS = 2

function nameOf({ state, edits }: Context, { kind, name }: Choice): string {
  if (kind === 'pin') return `the pin ${state.pins[name]}`
  if (kind === 'override') return edits.has(name) ? 'the edit' : "the app's own mock.override"
  return name
}

function rivalText(context: Context, { by, agreements }: Overruling): string {
  const where =
    agreements &&
    (agreements.length > NAMED_AGREEMENTS ? counted(agreements.length, 'agreement') : agreements.join(' and '))
  return `${nameOf(context, by)}${where ? ` for ${where}` : ''}`
}

export function overruledText(context: Context, kind: Choice['kind'], name = ''): string | undefined {
  const own = context.overrulings().filter(({ choice }) => choice.kind === kind && choice.name === name)
  return own.length ? `Overruled by ${own.map((one) => rivalText(context, one)).join(', and by ')}` : undefined
}

export function overruledNote(context: Context, kind: Choice['kind'], name?: string): unknown {
  const text = overruledText(context, kind, name)
  return text ? html`<span class="overruled" title=${text}>${text}</span>` : nothing
}

/** Whether it has no effect on any agreement. */
export const isIdle = ({ overrulings }: Context, kind: Choice['kind'], name = ''): boolean =>
  overrulings().some(({ choice, agreements }) => choice.kind === kind && choice.name === name && !agreements)
