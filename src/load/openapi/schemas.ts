/** Gives the answers that someone wrote the schemas which the description has for their statuses. */

import { mark, originOf } from '../../files/origins.ts'
import type { Converted } from '../../import/openapi/agreement.ts'
import { type Fields, isFields, mapFields } from '../../values/json.ts'

/** A copy with other keys, which still knows where it was written. */
export const changed = (written: Fields, keys: Fields): Fields => mark({ ...written, ...keys }, originOf(written))

/** A success that is not documented is held to the one that is. */
export function withSchema(answer: unknown, operation: Converted): unknown {
  if (!isFields(answer) || answer.schema !== undefined || answer.file || answer.unchecked) return answer
  const status = Number(answer.status ?? operation.agreement.response.status)
  const schema = operation.schemaFor(status) ?? (status < 300 ? operation.agreement.response.schema : undefined)
  return schema === undefined ? answer : changed(answer, { schema })
}

/** The scenarios and the sequence of an agreement. An overlay that keeps the status has the response's schema already. */
export function overlaysWithSchemas({ scenarios, sequence }: Fields, operation: Converted): Fields {
  const hold = (overlay: unknown): unknown => {
    const isOtherAnswer =
      isFields(overlay) && overlay.status !== undefined && (overlay.body !== undefined || Number(overlay.status) >= 300)
    return isOtherAnswer ? withSchema(overlay, operation) : overlay
  }
  return {
    ...(isFields(scenarios) && { scenarios: changed(scenarios, mapFields(scenarios, hold)) }),
    ...(Array.isArray(sequence) && { sequence: mark(sequence.map(hold), originOf(sequence)) }),
  }
}
