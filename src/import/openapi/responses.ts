/** An operation's responses as a response and its scenarios. */

import { posix } from 'node:path'
import { isSuccess } from '../../catalogue/overlay.ts'
import { FAILURES } from '../../contract/model.ts'
import type { FailureName } from '../../records/failure.ts'
import { canonical, type Fields, put } from '../../values/json.ts'
import { type Answer, JSON_TYPE, overlayOn } from '../answer.ts'
import { filled } from '../foreign.ts'
import { Names } from '../names.ts'
import { fits } from '../schema/examples.ts'
import type { Api } from './api.ts'
import type { DocumentedResponse, Variant } from './outcomes.ts'
import { representationsOf } from './representations.ts'

/** In the files of an import, a failure that many operations refer to is written once. */
function share(
  overlay: Answer,
  { shared: name, status }: DocumentedResponse,
  { shared, conversion, folder }: Api,
): unknown {
  if (folder === undefined || !name || isSuccess(status) || !(overlay.body || overlay.headers)) return overlay
  const text = canonical(overlay)
  const link = shared.get(text) ?? conversion.reserve(posix.join(folder, '_responses'), name, 'yaml')
  if (!shared.has(text)) conversion.write(link, overlay)
  shared.set(text, link)
  return link
}

/** The headers of the success do no harm on another answer, and undoing each would bury what differs. */
function overlayFor(answer: Answer, response: Answer, fitting?: boolean): Answer {
  const base = { ...response, headers: filled({ 'content-type': response.headers?.['content-type'] }) }
  return overlayOn(base, answer, fitting)
}

/** `main` is the response. The other statuses and the named examples are scenarios. */
export function responsesOf(
  main: DocumentedResponse,
  outcomes: DocumentedResponse[],
  api: Api,
): { response: Answer; scenarios?: Fields } {
  const response = main.variants[0].answer
  const scenarios: Fields = {}
  const names = new Names()
  for (const outcome of outcomes) {
    const add = (name: string, { answer, data }: Variant): void => {
      const bothSucceed = isSuccess(outcome.status) && main.schema
      const fitting = bothSucceed ? data !== undefined && fits(bothSucceed, data) : undefined
      // Where records answer, the first example needs an overlay as the others do.
      const overlay = answer === response && !api.options.backend ? {} : overlayFor(answer, response, fitting)
      if (outcome === main && canonical(answer.headers) === canonical(response.headers)) delete overlay.headers
      const described = { 'x-description': outcome === main ? undefined : outcome.description, ...overlay }
      put(scenarios, names.take(name.replace(/\s*,\s*/g, ' ').trim() || outcome.key), share(described, outcome, api))
    }
    if (outcome !== main) add(outcome.key, outcome.variants[0])
    for (const variant of outcome.variants)
      if (variant.name !== undefined && outcome.variants.length > 1) add(variant.name, variant)
  }
  Object.assign(scenarios, representationsOf(main, api))
  return { response, scenarios: filled(scenarios) }
}

/** The responses that may answer each failure, the fittest first, and the status for one that stands for many. */
const ANSWERS: Record<FailureName, { keys: string[]; status: number }> = {
  invalid: { keys: ['422', '400'], status: 400 },
  missing: { keys: ['404', '410'], status: 404 },
  conflict: { keys: ['409'], status: 409 },
  unauthorized: { keys: ['401'], status: 401 },
  forbidden: { keys: ['403'], status: 403 },
}

/** In the shape that the API's other failures have. It is a guess, so no real answer is held to it. */
function undocumented(
  failure: FailureName,
  response: Answer,
  api: Api,
): { name: string; overlay: unknown } | undefined {
  const shape = api.errors.of(FAILURES[failure])
  if (!shape) return undefined
  const schema = api.schemas.convert(shape.schema, 'response', 'error').written
  const answer = api.answers.make(
    failure,
    { status: shape.status, schema, unchecked: true, headers: { 'content-type': shape.type ?? JSON_TYPE } },
    {},
  )
  return { name: failure, overlay: overlayFor(answer, response) }
}

/** The scenario that answers a failure. It has an `overlay` if it is not among those of the statuses. */
export function failureOf(
  failure: FailureName,
  outcomes: DocumentedResponse[],
  response: Answer,
  api: Api,
): { name: string; overlay?: unknown } | undefined {
  const { keys, status } = ANSWERS[failure]
  const outcome = [...keys, '4XX', '4xx', 'default'].flatMap((key) =>
    outcomes.filter((one) => one.key === key && one.status >= 400),
  )[0]
  if (!outcome) return undocumented(failure, response, api)
  if (Number(outcome.key)) return { name: outcome.key }
  return {
    name: failure,
    overlay: share(overlayFor({ ...outcome.variants[0].answer, status }, response), outcome, api),
  }
}
