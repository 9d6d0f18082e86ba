/** Finds the values that some `allow` asks for, which a create must not invent. */
import type { AgreementModel } from '../contract/model.ts'
import type { Conditions } from '../records/definition.ts'
import type { Guard, Guards } from '../records/generate/guards.ts'
import type { Model } from '../records/model/model.ts'
import { resolvePath } from '../records/model/path.ts'
import { readConditions } from '../records/query/conditions.ts'
import { allPlaceholders, NO_INPUTS } from '../records/query/inputs.ts'
import { append } from '../values/groups.ts'
import { type Fields, listOf } from '../values/json.ts'
import { hasPlaceholder } from '../values/template/placeholder.ts'
import { boundRecords } from './bindings.ts'

export function guardsOf(agreements: AgreementModel[]): Guards {
  const guards = new Map<string, Map<string, Guard[]>>()

  /** The references on the way to the field give access as much as the field does. */
  const guard = (start: Model | undefined, path: string, test: Guard): void => {
    const { segments = [], inner = [] } = start ? resolvePath(start, path) : {}
    for (const { model, name, relation, derived } of segments) {
      if (derived?.kind === 'field') guard(model, derived.of, test)
      if (derived || name === model.key) continue
      const fields = guards.get(model.name) ?? new Map<string, Guard[]>()
      guards.set(model.name, fields)
      const reach = (value: unknown): unknown => inner.reduce((holder, key) => Object(holder)[key], value)
      append(fields, relation?.field ?? name, relation || test === 'any' ? 'any' : (value) => test(reach(value)))
    }
  }

  const guardAll = (agreement: AgreementModel, model: Model | undefined, allow?: Conditions): void => {
    const guardBound = (written: unknown, test: Guard): void => {
      for (const [root = '', ...rest] of allPlaceholders(written).map(({ names }) => String(names[0]).split('.')))
        if (rest.length) guard(boundRecords(agreement).get(root)?.model, rest.join('.'), test)
    }
    for (const [name, wanted] of listOf<Fields>(allow).flatMap(Object.entries)) {
      const isFixed = !allPlaceholders(wanted).length
      const test = (isFixed && readConditions({ value: wanted }, NO_INPUTS, 'one')[0]?.[0]?.accepts) || 'any'
      if (hasPlaceholder(name)) guardBound(name, test)
      else guard(model, name, test)
      guardBound(wanted, 'any')
    }
  }

  for (const agreement of agreements) {
    const { auth, action = [], models } = agreement
    if (auth?.allow) guardAll(agreement, models?.get(auth.store), auth.allow)
    for (const { store, allow } of action) if (allow) guardAll(agreement, models?.get(store), allow)
  }
  return guards
}
