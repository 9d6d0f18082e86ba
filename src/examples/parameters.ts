/** Examples for an agreement's `parameters`: those in the path, and the others that are required. */
import type { RequestModel } from '../contract/model.ts'
import { type Fields, isFields, listOf, own } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { seeded } from '../values/random.ts'
import type { Parameter } from '../values/schema/parameter.ts'
import { asFields } from '../values/schema/structure.ts'

export type ParameterTexts = Record<Parameter['in'], [name: string, text: string][]>

function exampleOf({ name, in: place, schema, example }: Parameter, seed: string): unknown {
  if (schema === undefined) return example ?? name
  const value = library('schema').sample(asFields(schema), seeded(seed), {
    known: example === '' ? undefined : example,
    name,
    side: 'request',
    index: 0,
  })
  // A schema that says nothing gives an empty object, which a query cannot hold.
  if (isFields(value) && !Object.keys(value).length) return name
  const isMadeUp = place === 'path' && typeof value === 'string' && example === undefined
  const tidy = isMadeUp ? value.replaceAll(' ', '-') : value
  return tidy === value || library('schema').validate(asFields(schema), tidy, '').length ? value : tidy
}

/** `values` are the agreement's own and the user's, which come first. */
export function parameterTexts({ parameters }: RequestModel, values: Fields, seed: number | string): ParameterTexts {
  const texts: ParameterTexts = { path: [], query: [], header: [], cookie: [] }
  for (const parameter of listOf(parameters).filter((one) => one.required || one.in === 'path')) {
    const name = parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name
    // The same name gets the same example in each agreement, so that they speak of the same record.
    const value = own(values, parameter.name) ?? exampleOf(parameter, `${seed} ${name}`)
    texts[parameter.in].push(...library('schema').writeParameter({ ...parameter, name }, value))
  }
  return texts
}
