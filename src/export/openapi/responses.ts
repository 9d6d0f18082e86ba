import { STATUS_CODES } from 'node:http'
import { isSuccess } from '../../catalogue/overlay.ts'
import type { Api, BodyShape } from '../../surface/describe.ts'
import { append } from '../../values/groups.ts'
import { type Fields, own } from '../../values/json.ts'
import type { Schema } from '../../values/schema/structure.ts'
import { union } from '../../values/template/union.ts'
import { type Content, replyContent } from '../api/content.ts'
import type { Operation } from '../api/reference.ts'

const EXAMPLE_BYTES = 100_000

export interface Body {
  name: string
  type: string
  shape: BodyShape
  example?: Content
}

/** A `content` object: the bodies by their media types. */
export function mediaOf(bodies: Body[]): Fields | undefined {
  const byType = new Map<string, Body[]>()
  for (const body of bodies) append(byType, body.type, body)
  const media = [...byType].map(([type, alike]) => {
    const schemas = alike.map(({ shape }): Schema => (shape === 'bytes' || shape === undefined ? {} : shape))
    const examples = alike.flatMap(({ name, example }) =>
      example?.value === undefined || example.bytes > EXAMPLE_BYTES ? [] : [[name, { value: example.value }]],
    )
    return [type, { schema: union(schemas), examples: examples.length ? Object.fromEntries(examples) : undefined }]
  })
  return media.length ? Object.fromEntries(media) : undefined
}

interface Answer {
  headers: [string, string][]
  body?: Body
}

function answersOf(api: Api, { agreement, examples }: Operation, prefix: string): [string, Answer][] {
  const answers = examples.answers.flatMap(({ kind, name, overlay, merged, reply }): [string, Answer][] => {
    // What breaks the agreement on purpose is no example of it.
    if (kind !== 'default' && (!reply || (overlay.unchecked && isSuccess(reply.status)))) return []
    const status = reply?.status ?? merged.status ?? 200
    const shape = api.responseShape(agreement, overlay)
    const content = replyContent(reply)
    const type = content?.type ?? String(own(merged.headers, 'content-type') ?? 'application/json')
    const hasBody = shape !== undefined && (!reply || content)
    const body = hasBody
      ? { name: prefix + name, type, shape, example: merged.unchecked && isSuccess(status) ? undefined : content }
      : undefined
    return [[typeof status === 'number' ? String(status) : 'default', { headers: reply?.headers ?? [], body }]]
  })
  const refusals = [
    agreement.quota && '429',
    agreement.request.schema !== undefined && !agreement.failures?.invalid && '422',
  ]
  return [...answers, ...refusals.flatMap((status): [string, Answer][] => (status ? [[status, { headers: [] }]] : []))]
}

/** The answers of all the agreements that share an operation, by status. */
export function responsesOf(api: Api, operations: Operation[], isHead: boolean): Fields {
  const byStatus = new Map<string, Answer[]>()
  for (const operation of operations) {
    const prefix = operations.length > 1 ? `${operation.agreement.id}: ` : ''
    for (const [status, answer] of answersOf(api, operation, prefix)) append(byStatus, status, answer)
  }
  const responses = [...byStatus].map(([status, answers]) => {
    const headers = answers
      .flatMap((answer) => answer.headers)
      .filter(([name]) => name !== 'content-type')
      .map(([name, example]) => [name, { schema: { type: 'string' }, example }])
    const response = {
      description: STATUS_CODES[status] ?? 'The answer',
      headers: headers.length ? Object.fromEntries(headers.reverse()) : undefined,
      content: isHead ? undefined : mediaOf(answers.flatMap(({ body }) => body ?? [])),
    }
    return [status, response]
  })
  return Object.fromEntries(responses)
}
