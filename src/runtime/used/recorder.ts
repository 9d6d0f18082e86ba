/** Notes what the calls of a test's mock have used. */
import { typedOperation } from '../../catalogue/graphql/operation.ts'
import type { AgreementModel } from '../../contract/model.ts'
import type { Session } from '../../mock/session.ts'
import type { Call } from '../../mock/types.ts'
import { actionBody } from '../../surface/actions.ts'
import { SchemaPlace } from '../../surface/schema-place.ts'
import { fieldName, joinUses, requestOf, type Use, type Used } from '../../surface/used.ts'
import { asText, type FieldPath, isFields, listOf, own, put } from '../../values/json.ts'

const ITEMS_READ = 50
const DEEPEST = 12
/** Where no schema names the fields, a key that is no plain name may be data, such as an email address. */
const PLAIN_NAME = /^[a-z_$][a-z_$-]{0,40}\d?$/i

function noteBody(use: Use, places: SchemaPlace[], value: unknown, path: FieldPath = []): void {
  const inner = (key: string | number): SchemaPlace[] => places.flatMap((place) => place.each(key))
  if (path.length > DEEPEST) return
  if (Array.isArray(value)) {
    for (const item of value.slice(0, ITEMS_READ)) noteBody(use, inner(0), item, [...path, 0])
  } else if (isFields(value)) {
    const isOpen =
      path.length < 3 && places.every(({ shape }) => !shape.properties.size && (!path.length || !shape.parts.length))
    for (const [key, item] of Object.entries(value)) {
      if (!places.some((place) => place.has(key)) && !(isOpen && PLAIN_NAME.test(key))) continue
      use.fields.push(fieldName([...path, key]))
      noteBody(use, inner(key), item, [...path, key])
    }
  } else {
    const offered = places.flatMap(({ alternatives }) => alternatives.flatMap(({ values }) => values ?? []))
    // A form has only texts.
    const choice = offered.find((one) => one !== null && asText(one) === asText(value))
    if (choice !== undefined) put(use.values, fieldName(path), [...listOf(own(use.values, fieldName(path))), choice])
  }
}

const bodies = new WeakMap<AgreementModel, SchemaPlace>()

function bodySchemaOf(agreement: AgreementModel): SchemaPlace {
  const { schema } = agreement.request
  const place =
    bodies.get(agreement) ??
    (schema === undefined ? SchemaPlace.ofTemplate(actionBody(agreement)) : SchemaPlace.of(schema))
  bodies.set(agreement, place)
  return place
}

function useOf(agreement: AgreementModel, { request, response }: Call): Use {
  const statuses = response ? [response.status] : []
  const use: Use = { request: requestOf(agreement, request.method), query: [], fields: [], values: {}, statuses }
  if (!agreement.request.graphql) {
    noteBody(use, [bodySchemaOf(agreement)], request.body)
    return { ...use, query: Object.keys(request.query) }
  }
  const operation = typedOperation(agreement, request)
  noteBody(use, [SchemaPlace.of(operation?.variablesSchema)], request.variables)
  return { ...use, fields: [...use.fields, ...(operation?.coordinates ?? [])] }
}

/** Adds each call of the session to `used` as it ends. */
export function recordUse(session: Session, used: Used): void {
  session.events.on('entente:call', (call: Call) => {
    const agreement = call.agreement === undefined ? undefined : session.catalogue.find(call.agreement)
    if (!agreement) return
    // An agreement may take several methods, and each is an operation of its own to a description.
    const isFirst = agreement.request.graphql || agreement.request.methods[0] === call.request.method
    const id = isFirst ? agreement.id : `${agreement.id} ${call.request.method}`
    put(used, id, joinUses([...listOf(own(used, id) as Use), useOf(agreement, call)]))
  })
}
