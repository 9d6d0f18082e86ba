/**
 * Kits are the parts that a page starts without, unless its contracts need them. Importing a kit's module
 * installs it. Node has them all from the start.
 */

import type { Difference } from '../contract/model.ts'
import type { Schema } from '../contract/types.ts'
import type { FieldPath } from '../values/json.ts'
import type { Random } from '../values/random.ts'
import type { Scope } from '../values/template/scope.ts'

export interface Breach extends Difference {
  path: FieldPath
}

export const withoutPath = ({ path: _, ...difference }: Breach): Difference => difference

/** What limits the changes that a built-in scenario may make to a body. */
export interface Constraints {
  template: unknown
  schema?: Schema
  scope: Scope
}

export interface Kits {
  edges: (edge: 'empty' | 'long' | 'sparse', body: unknown, constraints: Constraints) => unknown
  fake: (kind: 'name' | 'email' | 'phone' | 'address', random: Random) => string
  regex: (pattern: RegExp, random: Random) => string
  jsonpath: { query(data: unknown, path: string): unknown; problem(path: string): string | undefined }
  schema: {
    /** Empty too when the schema cannot be used: `problem` says why. */
    validate(schema: Schema, value: unknown, root: string): Breach[]
    /** Reads a form's texts as the numbers and booleans that the schema asks for. */
    fromForm(schema: Schema, form: unknown): unknown
    problem(schema: Schema): string | undefined
    sample(schema: Schema, random: Random): unknown
  }
  full: typeof import('./full-parts.ts')
}

export type KitName = keyof Kits

const installed: Partial<Kits> = {}
const awaited: [KitName, () => void][] = []

export class KitMissing extends Error {
  readonly kit: KitName

  constructor(name: KitName) {
    super(`A part of Entente ("${name}") is still downloading. Try again in a moment.`)
    this.kit = name
  }
}

export function install<Name extends KitName>(name: Name, parts: Kits[Name]): void {
  installed[name] = parts
  for (const waiting of awaited.splice(0)) onKit(...waiting)
}

/** Runs `work` at once, or else in the very moment when the kit is installed. It starts no download. */
export function onKit(name: KitName, work: () => void): void {
  if (hasKit(name)) work()
  else awaited.push([name, work])
}

export function hasKit(name: KitName): boolean {
  return name in installed
}

export function kit<Name extends KitName>(name: Name): Kits[Name] {
  const parts = installed[name]
  if (!parts) throw new KitMissing(name)
  return parts
}
