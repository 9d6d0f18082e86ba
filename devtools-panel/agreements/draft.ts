/** Between an edit and the texts of the editor's fields. */

import { parseJson, stringify } from '../../src/values/json.ts'
import type { Edit } from '../host.ts'

export const FIELDS = ['status', 'delay', 'body'] as const

export type Draft = Record<(typeof FIELDS)[number], string>

export const bodyText = (body: unknown): string => stringify(body, 2) ?? ''

export const delayText = (delay: Edit['delay']): string => [delay ?? []].flat().join('-')

/** `answer` is the text of the body that the agreement gives with no edit. */
export function toDraft(answer: string, edit: Edit = {}): Draft {
  const body = edit.body === undefined ? answer : bodyText(edit.body)
  return { status: String(edit.status ?? ''), delay: delayText(edit.delay), body }
}

function readDelay(text: string): Edit['delay'] {
  if (text === 'forever') return text
  const [, least, firstUnit, most, unit = firstUnit] =
    /^([\d.]+) *(m?s)?(?: *[-–] *([\d.]+) *(m?s)?)?$/.exec(text) ?? []
  const ms = (amount: string | undefined, its = unit): number => Math.round(Number(amount) * (its === 's' ? 1000 : 1))
  const [from, to] = [ms(least, firstUnit), ms(most ?? least)]
  if (Number.isNaN(from + to))
    throw new Error('Write the delay in milliseconds, such as 300 or 200-800, or as 2s or "forever".')
  if (from > to) throw new Error(`Write the shorter delay first: ${to}-${from}.`)
  return most ? [from, to] : from
}

function readBody(text: string): unknown {
  try {
    return parseJson(text)
  } catch (error) {
    throw new Error(`The body is not valid JSON: ${(error as Error).message}`)
  }
}

/** Only what differs from `answer`. Throws a message for the user when a field cannot be read. */
export function toEdit(answer: string, draft: Draft): Edit | undefined {
  const [status, delay] = [draft.status.trim(), draft.delay.trim()]
  const body = draft.body.trim() ? readBody(draft.body) : undefined
  const edit: Edit = {}
  if (status && !/^[2-5]\d\d$/.test(status)) throw new Error('Write the status as a number from 200 to 599.')
  if (status) edit.status = Number(status)
  if (delay) edit.delay = readDelay(delay)
  if (body !== undefined && bodyText(body) !== answer) edit.body = body
  return Object.keys(edit).length ? edit : undefined
}
