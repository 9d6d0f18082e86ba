/** Aims an agreement's example request at known records, so that its action has something to act on. */

import type { AgreementModel } from '../contract/model.ts'
import type { Model } from '../records/model/model.ts'
import { type Fields, isText, own } from '../values/json.ts'
import { render } from '../values/template/compile.ts'
import { lonePlaceholder } from '../values/template/placeholder.ts'
import { emptyRequest, type Scope } from '../values/template/scope.ts'
import { bodyPath, type Input, inputsOf, withValue } from './inputs.ts'
import { exampleRequest } from './request.ts'

export interface Aimed {
  /** The agreement's request has a placeholder for each part that the action reads. */
  agreement: AgreementModel
  /** For those placeholders. They stay apart, so that a record's text is never read as a template. */
  values: Fields
  /** The record's fields among them. */
  sent: Fields
  /** The keys that neither the contract nor a known record gives. */
  lacking: Input[]
}

export const isUnique = ({ definition }: Model, field: string): boolean =>
  definition.unique.some((key) => key.includes(field))

/** With a schema its sample is the body, and only what must fit other records is put in. */
function isSampled({ model, field, role }: Input, path: string[], sample: () => unknown): boolean {
  const isTied = isUnique(model, field) || model.fields.get(field)?.reference
  return role === 'sent' && !(isTied && path.reduce(own, sample()) !== undefined)
}

/** A key's value takes the place of the contract's own example. For a field that is sent, that example stays. */
export function aim(given: AgreementModel, valueFor: (input: Input) => unknown): Aimed {
  const request = { ...given.request }
  const aimed: Aimed = { agreement: { ...given, request }, values: {}, sent: {}, lacking: [] }
  const sample = (): unknown => exampleRequest(given, { origin: 'http://host' }).body?.value
  for (const input of inputsOf(given)) {
    const [part = '', key = ''] = input.name.split('.')
    const path = bodyPath(input)
    const isText = part === 'query' || part === 'headers' || part === 'cookies'
    if (path && request.schema !== undefined && isSampled(input, path, sample)) continue
    const pattern = path ? path.reduce(own, request.body) : isText ? own(request[part], key) : `{:${key || part}}`
    const written = lonePlaceholder(pattern)?.names[0]
    if (pattern !== undefined && !written) continue
    const hasExample = written !== undefined && own(request.values, written) !== undefined
    const value = hasExample && input.role !== 'key' ? undefined : valueFor(input)
    if (value === undefined) {
      if (input.role === 'key' && !hasExample) aimed.lacking.push(input)
      continue
    }
    // By the field's name where it can be, so that a setup hook can give another value.
    const isFree =
      /^\w+$/.test(input.field) && !request.path.keys.includes(input.field) && !(input.field in aimed.values)
    const name = written ?? (isFree ? input.field : `field${Object.keys(aimed.values).length}`)
    aimed.values[name] = value
    if (input.role === 'sent') aimed.sent[input.field] = value
    if (path) request.body = withValue(request.body, path, `{:${name}}`)
    else if (isText) request[part] = { ...request[part], [key]: `{:${name}}` }
  }
  return aimed
}

/** A value for a field that is no `ref`. A unique one carries `mark`, so that no record has it yet. */
export function newValue(model: Model, name: string, seed: string, mark: string): unknown {
  const unique = isUnique(model, name)
  const scope: Scope = { request: emptyRequest(), values: {}, testing: true, seed: () => (unique ? seed + mark : seed) }
  const field = model.fields.get(name)
  const value = render(field?.generator ?? field?.type, scope, name)
  const marked = unique && isText(value) && value.replace(/(?=@)|$/, mark)
  return marked && !model.checkField(name, marked, []).length ? marked : value
}
