/** Expands a description that came by itself, such as one from a URL. It can name no file. */
import { type Origin, originOf, Refusal } from '../../files/origins.ts'
import { Conversion } from '../../import/conversion.ts'
import { describe } from '../../import/openapi/convert.ts'
import { inOrder } from '../../import/openapi/order.ts'
import type { Files } from '../../import/sources.ts'
import type { Fields } from '../../values/json.ts'

/** Throws a `Refusal` for the description's first error. */
export function expandStandalone(document: Fields, origin: Origin): Fields[] {
  const conversion = new Conversion()
  conversion.reading = origin
  const files: Files = {
    has: () => false,
    read() {
      throw new Refusal(origin, 'A description from a URL cannot name files.', 'Bundle it into one.')
    },
  }
  const { operations, stores } = describe(document, conversion, files, { backend: true, state: true })
  const error = conversion.notes.find(({ severity }) => severity === 'error')
  if (error) throw new Refusal(error.origin, error.message, error.remedy ?? '')
  const ordered = inOrder(operations.map((one) => ({ ...one.operation, file: '', converted: one })))
  return [...ordered.map(({ converted }) => converted.agreement), ...stores].map((entry) => {
    const { document: text, spot } = originOf(entry) ?? origin
    return { ...entry, $source: { file: text.file, ...text.position(spot.offset) } }
  })
}
