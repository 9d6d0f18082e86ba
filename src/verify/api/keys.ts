/** The values of a request that name records. */

import { exampleScope } from '../../catalogue/dry-run.ts'
import { exampleVariables } from '../../catalogue/graphql/operation.ts'
import type { AgreementModel } from '../../contract/model.ts'
import { type Input, inputsOf } from '../../examples/inputs.ts'
import type { Model } from '../../records/model/model.ts'
import { whereOf } from '../../records/steps/step.ts'
import { SchemaPlace } from '../../surface/schema-place.ts'
import { slotOf } from '../../surface/used.ts'
import { type Fields, isFields, listOf, walk } from '../../values/json.ts'
import { isIdName } from './names.ts'
import { nameOf, type Place, placeOfInput } from './places.ts'

export interface Key {
  place: Place
  name: string
  /** The path up to here without its parameters' names, such as `/pets/:`. Paths that start alike speak of one record. */
  slot: string
  model?: Model
  /** The record's field that has the value, where an action says so. */
  field?: string
  /** With the next key it names one record, as `owner` does in `/repos/:owner/:repo`. */
  isPart?: boolean
  isInteger: boolean
}

/** The places outside its path in which a POST with no action names a record. */
export function idsSentBy(agreement: AgreementModel): Place[] {
  const { graphql, query, body, schema } = agreement.request
  const found: Place[] = []
  const add = (part: Place['part'], holder: unknown): void =>
    walk(holder, (_, path) => {
      const name = path.at(-1)
      if (typeof name === 'string' && path.length < 3 && isIdName(name) && !/^client/i.test(name))
        found.push({ part, path })
    })
  if (graphql) add('variables', exampleVariables(agreement, exampleScope(agreement)))
  else {
    const required = [...SchemaPlace.of(schema).shape.required].map((name) => [name, true])
    add('query', query)
    add('body', { ...Object.fromEntries(required), ...(isFields(body) && body) })
  }
  return found
}

function keyAt(place: Place, { id, request: { path, parameters } }: AgreementModel): Key {
  const name = nameOf(place)
  const [before = ''] = path.text.split(new RegExp(`(?<=:${name.replace(/\W/g, '')})\\b`), 1)
  const slot = place.part === 'params' && !path.regex ? slotOf(before) : `${id} ${name}`
  const { type } = SchemaPlace.of(parameters?.find((one) => one.name === name)?.schema)
  return { place, name, slot, isInteger: type === 'integer' }
}

/** Which record an action finds by one of its inputs. `all` are the action's keys. */
function recordOf(input: Input, all: Input[], path: string[]): Pick<Key, 'model' | 'field'> {
  const { step, model, field } = input
  const target = model.relation(field)?.target
  if (target) return { model: target, field: target.key }
  const position = ({ name }: Input): number => path.indexOf(name.replace(/^params\./, ''))
  const isCondition = listOf<Fields>(whereOf(step, model.key)).some((where) => Object.hasOwn(where, field))
  // Beside a later parameter, a field that is no reference only says under which parent the record is.
  const isAbove = position(input) >= 0 && all.some((other) => other.step === step && position(other) > position(input))
  return isCondition && !isAbove && step.verb !== 'list' ? { model, field } : {}
}

/** In the order of the path, and then `others`. With `readsAction`, also those by which the action finds records. */
export function keysOf(agreement: AgreementModel, others: Place[], readsAction: boolean): Key[] {
  const path = agreement.request.path.keys
  const keys = [...path.map((name): Place => ({ part: 'params', path: [name] })), ...others].map((place) =>
    keyAt(place, agreement),
  )
  const inputs = readsAction ? inputsOf(agreement).filter(({ role }) => role === 'key') : []
  for (const input of inputs) {
    const place = placeOfInput(input, agreement)
    if (!place) continue
    const known = keys.find((key) => key.place.part === place.part && key.name === nameOf(place))
    if (!known) keys.push({ ...keyAt(place, agreement), ...recordOf(input, inputs, path) })
    else if (!known.model) Object.assign(known, recordOf(input, inputs, path))
  }
  return keys
}
