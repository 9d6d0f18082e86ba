/** Which of the heavy libraries it takes to answer from an agreement. */
import { type AgreementModel, type GraphqlModel, messagesOf, type OverlayModel, overlaysOf } from '../contract/model.ts'
import type { LibraryName } from '../values/lazy.ts'
import { matchersIn } from '../values/template/search.ts'
import type { Catalogue } from './catalogue.ts'

export function librariesOfTemplate(written: unknown): LibraryName[] {
  return matchersIn(written).flatMap(([{ traits }]) => traits.library ?? [])
}

export function librariesOfOverlay(overlay: OverlayModel): LibraryName[] {
  const { schema, status, headers, body, known, patch, values, notify, replies } = overlay
  const messages = messagesOf(overlay).map(([, message]) => message)
  const inStream = [...messages.map(({ data, id }) => [data, id]), replies?.map(({ on }) => on)]
  const made = librariesOfTemplate([status, headers, body, known, patch, values, notify, inStream])
  return schema === undefined && messages.every((message) => message.schema === undefined) ? made : [...made, 'schema']
}

function librariesOfGraphql({ endpoint: { schema, fields } }: GraphqlModel): LibraryName[] {
  return schema === undefined ? ['graphql'] : ['graphql', 'schema', ...librariesOfTemplate(fields)]
}

function librariesOf(agreement: AgreementModel): LibraryName[] {
  const { headers, query, cookies, body, values, schema, parameters, graphql } = agreement.request
  // A request's matchers only check, and for that only the computed ones need their library.
  const checking = matchersIn([headers, query, cookies, body, graphql?.variables]).filter(
    ([{ traits }]) => traits.computed,
  )
  const { action = [], auth } = agreement
  const conditions = {
    body: [action.map(({ from, set }) => [from, set]), auth?.allow, action.map(({ where, allow }) => [where, allow])],
  }
  const overlays = [
    { values, schema: schema ?? (parameters && true) },
    conditions,
    ...overlaysOf(agreement).map(([, overlay]) => overlay),
  ]
  return [
    ...checking.flatMap(([{ traits }]) => traits.library ?? []),
    ...overlays.flatMap(librariesOfOverlay),
    ...(graphql ? librariesOfGraphql(graphql) : []),
  ]
}

const known = new WeakMap<AgreementModel, LibraryName[]>()

/** A name may repeat. Nothing is worked out until the names are read, which Node never does. */
export function* librariesFor({ all, models }: Catalogue): Generator<LibraryName> {
  for (const agreement of all) {
    if (!known.has(agreement)) known.set(agreement, librariesOf(agreement))
    yield* known.get(agreement) ?? []
  }
  for (const { definition } of models.byName.values())
    yield* librariesOfOverlay({ body: [definition.fields, definition.defaults], schema: definition.schema })
}
