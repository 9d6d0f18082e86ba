/** The body of a GraphQL answer: a generated result, and how the built-in scenarios change one. */
import type { AgreementModel } from '../../contract/model.ts'
import { GraphqlMemory } from '../../values/graphql/types.ts'
import { isFields, own } from '../../values/json.ts'
import type { Operation } from '../../values/libraries/graphql.ts'
import { compile, render } from '../../values/template/compile.ts'
import type { Scope } from '../../values/template/scope.ts'
import { fails, type Stack } from '../overlay.ts'
import { type VariationName, vary } from '../variations/vary.ts'
import { exampleVariables } from './operation.ts'

/** `empty` and `long` act on the generator, so that totals and cursors agree with the rows. */
export function generateResult(
  agreement: AgreementModel,
  operation: Operation,
  known: unknown,
  over: Stack,
  scope: Scope,
): unknown {
  const { fields = {} } = agreement.request.graphql?.endpoint ?? {}
  // A mutation whose answer is lost, or is only being checked, changes nothing.
  const memory = (!fails(over) && scope.memory) || new GraphqlMemory(0)
  const data = own(known, 'data')
  return operation.generate({
    memory,
    variables: scope.request.variables ?? exampleVariables(agreement, scope),
    known: isFields(data) ? data : undefined,
    size: over.edits.flatMap(({ vary }) => (vary && vary !== 'sparse' ? vary : [])).at(-1),
    written: (name, seed) => render(own(fields, name), { ...scope, seed: () => `${memory.seed} ${seed}` }, name),
  })
}

/** Only `data` varies, and never `errors` or an introspection. `written` is the template of the whole body. */
export function varyResult(
  name: VariationName,
  body: unknown,
  written: unknown,
  operation: Operation | undefined,
  scope: Scope,
): unknown {
  if (!isFields(body) || !isFields(body.data) || body.data.__schema || body.data.__type) return body
  const template = compile(own(own(written, 'of') ?? written, 'data'))
  return { ...body, data: vary(name, body.data, { template, schema: operation?.variationSchema, scope }) }
}

/** Clients add `__typename` to what they select, and their caches need it. */
export function withTypenames(body: unknown, operation: Operation): unknown {
  return isFields(body) && isFields(body.data) ? { ...body, data: operation.withTypenames(body.data) } : body
}
