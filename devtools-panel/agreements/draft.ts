/** Between an edit and the texts of the editor's fields. */

import { parseJson, stringify } from '../../src/values/json.ts'
import type { Edit } from '../host.ts'
import type { AgreementInfo } from '../mock-types.ts'

export type Draft = Record<'status' | 'delay' | 'body', string>

export const bodyText = (body: unknown): string => stringify(body, 2) ?? ''

export const delayText = (delay: Edit['delay']): string => [delay ?? []].flat().join('-')

export function toDraft({ response }: AgreementInfo, edit: Edit = {}): Draft {
  const body = edit.body === undefined ? response.body : edit.body
  return { status: String(edit.status ?? ''), delay: delayText(edit.delay), body: bodyText(body) }
}

function readDelay(text: string): Edit['delay'] {
  if (text === 'forever') return text
  const [, least, most] = /^(\d+)(?:\s*[-–]\s*(\d+))?(?:\s*ms)?$/.exec(text) ?? []
  if (!least) throw new Error('Write the delay in milliseconds, such as 300 or 200-800, or as "forever".')
  return most ? [Number(least), Number(most)] : Number(least)
}

function readBody(text: string): unknown {
  try {
    return parseJson(text)
  } catch (error) {
    throw new Error(`The body is not valid JSON: ${(error as Error).message}`)
  }
}

/** Only what differs from the contract. Throws a message for the user when a field cannot be read. */
export function toEdit({ response }: AgreementInfo, draft: Draft): Edit | undefined {
  const [status, delay] = [draft.status.trim(), draft.delay.trim()]
  const body = draft.body.trim() ? readBody(draft.body) : undefined
  const edit: Edit = {}
  if (status && !/^[2-5]\d\d$/.test(status)) throw new Error('Write the status as a number from 200 to 599.')
  if (status) edit.status = Number(status)
  if (delay) edit.delay = readDelay(delay)
  if (body !== undefined && bodyText(body) !== bodyText(response.body)) edit.body = body
  return Object.keys(edit).length ? edit : undefined
}
