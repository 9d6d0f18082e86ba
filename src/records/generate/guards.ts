/** Keeps a create from inventing a value that gives access, such as the role that an `allow` asks for. */
import { own } from '../../values/json.ts'
import type { Field } from '../model/field.ts'
import type { Model } from '../model/model.ts'
import { draw, type Generation } from './identity.ts'

/** Whether a value is one that an `allow` asks for. `any` is for an `allow` that compares the field with a placeholder. */
export type Guard = ((value: unknown) => boolean) | 'any'

/** By store, then by field. */
export type Guards = ReadonlyMap<string, ReadonlyMap<string, Guard[]>>

/** A record that nobody sent must still be whole, so only the `fixed` values, such as a role, are kept from it. */
export function guardsFor(
  guards: Guards,
  { name }: Model,
  which: 'all' | 'fixed' | 'none',
): ReadonlyMap<string, Guard[]> | undefined {
  const all = which === 'none' ? undefined : guards.get(name)
  if (!all || which === 'all') return all
  const fixed = [...all].map(([field, list]) => [field, list.filter((guard) => guard !== 'any')] as const)
  return new Map(fixed.filter(([, list]) => list.length))
}

const DRAWS = 24

/** `first` is the value that the field would get. Undefined when each value that it can have gives some access. */
export function harmlessValue(generation: Generation, field: Field, guards: Guard[], first: unknown): unknown {
  if (guards.includes('any')) return undefined
  const tests = guards as Exclude<Guard, 'any'>[]
  const others = field.inferred
    ? (generation.model.definition.records ?? []).map((record) => own(record, field.name))
    : Array.from({ length: DRAWS }, (_, at) => draw(generation, field.name, `guarded ${at}`))
  const candidates = [first, ...others]
  // What every value of a declared field meets is the contract's own choice, and nothing that was invented.
  const telling = field.inferred ? tests : tests.filter((test) => !candidates.every(test))
  return candidates.find((value) => value !== undefined && !telling.some((test) => test(value)))
}
