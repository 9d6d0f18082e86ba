/** Applies the `operations` of an `openapi` entry to the agreements of its description. */

import { locate, type Origin, Refusal } from '../../files/origins.ts'
import type { Converted } from '../../import/openapi/agreement.ts'
import { knownFor } from '../../import/openapi/inference/reading/subject.ts'
import { VERBS } from '../../records/steps/step.ts'
import { type Fields, isFields, listOf, mapFields, own, stringify, typeName } from '../../values/json.ts'
import { closest } from '../../values/suggest.ts'
import type { Reading } from './reading.ts'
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

const hasVerb = (step: unknown): boolean => VERBS.some((verb) => own(step, verb) != null)

/** With no verb, it is laid over the last step of the inferred action, and its `where` and `set` add to that step's. */
function mergedAction(written: unknown, inferred: unknown): unknown {
  const steps = listOf(inferred as Fields[])
  const last = steps.at(-1)
  if (!isFields(written) || hasVerb(written) || !last) return written
  const where = listOf(last.where ?? {}).flatMap((one) =>
    listOf(written.where ?? {}).map((more) => ({ ...one, ...more })),
  )
  const added = {
    ...(!!written.where && { where: where.length > 1 ? where : where[0] }),
    ...(isFields(written.set) && { set: { ...(last.set as Fields), ...written.set } }),
  }
  const step = changed(written, { ...last, ...written, ...added })
  return steps.length > 1 ? [...steps.slice(0, -1), step] : step
}

/** Whichever action runs, the answer is the operation's own schema, filled from what that action finds. */
function filledFromRecords(response: unknown, action: unknown, { success }: Converted): unknown {
  const isOwn = isFields(response) && response.body === undefined && !response.file && !response.stream
  const last = listOf(action).at(-1)
  if (!isOwn || !hasVerb(last)) return response
  const isList = own(last, 'list') !== undefined || !!own(last, 'all')
  return changed(response, success && response.schema ? { known: knownFor(success.whole(), isList) } : { body: '' })
}

/** What is written adds to the inferred `auth`, and an action that uses the user gets the API's usual one. */
function mergedAuth({ auth, action }: Fields, { agreement, usualAuth }: Converted): unknown {
  const inferred = agreement.auth ?? (auth || stringify(action ?? '').includes('{:user') ? usualAuth?.() : undefined)
  if (!isFields(inferred) || auth === false) return auth
  if (auth === undefined) return inferred
  const keys = isFields(auth) ? auth : { optional: auth === 'optional' }
  // Another store of users is a sign-in of its own, which shares nothing with the inferred one.
  return keys.store && keys.store !== inferred.store ? auth : { ...inferred, optional: undefined, ...keys }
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
    ...(!!written.action && { action: mergedAction(written.action, agreement.action) }),
    auth: mergedAuth(written, operation),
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
  { inliner, refuse }: Reading,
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
