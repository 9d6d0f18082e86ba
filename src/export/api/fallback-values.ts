import { parse } from 'path-to-regexp'
import type { AgreementModel } from '../../contract/model.ts'
import type { Parameter } from '../../surface/parameter.ts'
import type { Fields } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { seeded } from '../../values/random.ts'
import { placeholdersIn } from '../../values/template/search.ts'

/** Values for the names that have no example, where the name itself would not do in their place. */
export function fallbackValues(
  { id, request, response }: AgreementModel,
  parameters: Parameter[],
  missing: string[],
): Fields {
  const tokens = request.path.regex ? [] : parse(request.path.text).filter((token) => typeof token !== 'string')
  const numbers = new Set([
    ...placeholdersIn(response.body).flatMap(({ operation, names }) => (operation === 'parseInt' ? names : [])),
    ...parameters.flatMap(({ name, schema }) => (schema.type === 'integer' || schema.type === 'number' ? name : [])),
  ])
  const statuses = placeholdersIn(response.status).flatMap(({ names }) => names)
  const fallback = (name: string): unknown => {
    if (statuses.includes(name)) return 200
    const pattern = tokens.find((token) => String(token.name) === name)?.pattern ?? '.*'
    const whole = new RegExp(`^(?:${pattern})$`)
    const choices = numbers.has(name) ? [1] : [name, 1]
    return (
      choices.find((choice) => whole.test(String(choice))) ?? library('regex').textMatching(whole, seeded(id + name))
    )
  }
  return Object.fromEntries(missing.map((name) => [name, fallback(name)]))
}
