/** Applies the `operations` of an `openapi` entry to the agreements of its description. */

import { locate, type Origin, Refusal } from '../../files/origins.ts'
import type { Converted } from '../../import/openapi/agreement.ts'
import { subjectOf, wrapped } from '../../import/openapi/collections/subject.ts'
import { type Fields, isFields, listOf, mapFields, own, typeName } from '../../values/json.ts'
import { closest } from '../../values/suggest.ts'
import type { Inliner } from '../entries/inline.ts'
import { changed, overlaysWithSchemas, withSchema } from './schemas.ts'

/** Each operation by its `operationId`, and by its method and path as the description or the mock has them. */
function byName(operations: Converted[]): Map<string, Converted> {
  const names = new Map<string, Converted>()
  for (const one of operations.toReversed()) {
    const { method, template, path } = one.operation
    for (const written of [one.agreement.request.path, path, template]) names.set(`${method} ${written}`, one)
    if (one.agreement.id) names.set(one.agreement.id, one)
  }
  return names
}

function mergedResponse(written: unknown, operation: Converted): unknown {
  const { response } = operation.agreement
  if (written == null) return response
  if (!isFields(written)) return written
  const isOtherAnswer = written.status !== undefined && written.status !== response.status
  const hasBody = written.body !== undefined || written.file !== undefined
  const { schema: _, known, body, ...rest } = response
  const kept = { ...rest, ...(hasBody || (isOtherAnswer && Number(written.status) >= 300) ? {} : { known, body }) }
  // An answer with no body has no content type, and one that is given a body needs the usual type again.
  const typed = Object.fromEntries(Object.entries(response.headers ?? {}).filter(([, value]) => value !== null))
  const maps = {
    headers: { ...(hasBody || written.schema ? typed : response.headers), ...(written.headers as Fields) },
    values: { ...response.values, ...(written.values as Fields) },
  }
  const merged = changed(written, { ...kept, ...written, ...maps })
  // The response's own schema also has its example.
  return isOtherAnswer || merged.schema || merged.file
    ? withSchema(merged, operation)
    : changed(merged, { schema: response.schema })
}

/** A scenario that the description has too, such as `404`, keeps what the written one does not say. */
function mergedScenarios(written: Fields, { agreement }: Converted): Fields {
  const merged = mapFields(written, (overlay, name) => {
    const described = own(agreement.scenarios, name)
    if (!isFields(overlay) || !isFields(described)) return overlay
    const isSameAnswer = overlay.status === undefined || overlay.status === described.status
    return isSameAnswer ? changed(overlay, { ...described, ...overlay }) : overlay
  })
  return changed(written, { ...agreement.scenarios, ...merged })
}

/** A scenario that is named for a failure answers it, in place of the documented status. */
function mergedFailures({ scenarios, failures }: Fields, { agreement }: Converted): unknown {
  const named = ['invalid', 'missing'].filter((name) => own(scenarios, name) !== undefined)
  if (failures != null && !isFields(failures)) return failures
  return { ...agreement.failures, ...Object.fromEntries(named.map((name) => [name, name])), ...failures }
}

/** Whichever action runs, the answer is the operation's own schema, filled from what that action finds. */
function filledFromRecords(response: unknown, action: unknown, { success }: Converted): unknown {
  const isOwn = isFields(response) && response.body === undefined && !response.file && !response.stream
  if (!isOwn || !action) return response
  if (!response.schema) return changed(response, { body: '' })
  const isList = own(listOf(action).at(-1), 'list') !== undefined
  const subject = subjectOf(success, isList ? '' : undefined)
  return changed(response, {
    known: subject?.isList === isList ? wrapped(subject, isList ? '{:records}' : '{:record}') : {},
  })
}

function merged(written: Fields, operation: Converted): Fields {
  const { agreement } = operation
  const { request, response, scenarios } = written
  // A function, or a failure in place of the success, leaves the records alone.
  const acts = typeof response !== 'function' && !(Number(own(response, 'status')) >= 400)
  const whole = changed(written, {
    ...agreement,
    action: acts ? agreement.action : undefined,
    ...written,
    failures: mergedFailures(written, operation),
    request: isFields(request) ? changed(request, { ...agreement.request, ...request }) : agreement.request,
    response: filledFromRecords(
      mergedResponse(response, operation),
      !own(response, 'known') && written.action,
      operation,
    ),
    scenarios: isFields(scenarios) ? mergedScenarios(scenarios, operation) : (scenarios ?? agreement.scenarios),
  })
  return changed(whole, overlaysWithSchemas(whole, operation))
}

export async function changedOperations(
  entry: Fields,
  origin: Origin,
  operations: Converted[],
  { inliner, refuse }: { inliner: Inliner; refuse(refusal: Refusal): void },
): Promise<Map<Converted, Fields>> {
  const names = byName(operations)
  const agreements = new Map<Converted, Fields>()
  for (const [name, written] of Object.entries(entry.operations ?? {})) {
    const here = locate(entry, ['operations', name], origin)
    const operation = names.get(name) ?? names.get(name.replace(/^\w+ /, (method) => method.toUpperCase()))
    if (!operation) {
      const near = closest(name, [...names.keys()])
      const remedy = near
        ? `Did you mean "${near}"?`
        : 'Name it by its operationId, or as in "GET /orders/{id}". If it is gone, remove this.'
      refuse(new Refusal(here, `The description has no operation "${name}".`, remedy))
    } else if (agreements.has(operation)) {
      refuse(new Refusal(here, `"${name}" is an operation that has been named above.`, 'Put its keys in one place.'))
    } else if (!isFields(written)) {
      refuse(
        new Refusal(
          here,
          `Expected the keys of an agreement, got ${typeName(written)}.`,
          'Give it a "response" or "scenarios".',
        ),
      )
    } else {
      agreements.set(operation, merged((await inliner.agreement(written, here)) as Fields, operation))
    }
  }
  return agreements
}
