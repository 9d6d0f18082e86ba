/** An object with `$is`. What it makes and accepts is said by its definition in `matchers/`. */

import { spend, spendOnText } from '../../budget.ts'
import { type Difference, differs } from '../../difference.ts'
import { fromText } from '../../from-text.ts'
import { type FieldPath, type Fields, rounded, show } from '../../json.ts'
import { isAvailable } from '../../lazy.ts'
import type { MatcherData, MatcherDefinition } from '../../matchers/define.ts'
import { seeded } from '../../random.ts'
import { type Scope, UNKNOWN } from '../scope.ts'
import { type Check, type Compile, type Problem, type Reading, Template, type Traits } from '../template.ts'

export class MatcherTemplate extends Template<MatcherData> {
  readonly definition: MatcherDefinition<Fields>
  /** The matcher's keys, with the templates among them compiled. */
  readonly #options: Fields
  readonly #children: [FieldPath, Template][] = []
  #traits?: Traits

  constructor(written: MatcherData, definition: MatcherDefinition<Fields>, compile: Compile) {
    super(written)
    this.definition = definition
    this.#options = { ...written }
    const child = (value: unknown, ...path: FieldPath): Template => {
      const template = compile(value)
      this.#children.push([path, template])
      return template
    }
    for (const [key, { holds }] of Object.entries(definition.keys)) {
      const value = written[key]
      if (holds === 'template' && value !== undefined) this.#options[key] = child(value, key)
      if (holds === 'templates' && Array.isArray(value))
        this.#options[key] = value.map((one, at) => child(one, key, at))
    }
  }

  make(scope: Scope, at: string): unknown {
    const { library } = this.traits
    if (scope.dry && library && !isAvailable(library)) return UNKNOWN
    const inner = (template: Template, key: string | number = ''): unknown => template.make(scope, `${at}/${key}`)
    const value = this.definition.make(this.#options, { scope, random: seeded(scope.seed() + at), inner })
    // One that holds templates only hands on what those have paid for.
    if (!this.#children.length) {
      spend()
      if (typeof value === 'string') spendOnText(value)
    }
    return value
  }

  protected compare(actual: unknown, path: FieldPath, how: Check): Difference[] {
    const { definition } = this
    if (definition.check) return definition.check(this.#options, { actual, path, how, self: this })
    const { type } = this.traits
    const value = rounded(how.text ? fromText(actual, type) : actual)
    const fits =
      typeof value === type && (how.typesOnly || (definition.accepts?.(this.#options, value as never) ?? true))
    return fits ? [] : differs(path, how.typesOnly ? `a ${type}` : this.expected, actual)
  }

  describe(reading: Reading): Fields {
    const keywords = Object.entries(this.definition.describe(this.#options, reading))
    return Object.fromEntries(keywords.filter(([, value]) => value !== undefined))
  }

  override get expected(): string {
    return this.definition.expected?.(this.#options) ?? 'a value'
  }

  override get traits(): Traits {
    return (this.#traits ??= this.definition.traits(this.#options))
  }

  override problem(): Problem | undefined {
    const remedy = this.definition.problem?.(this.#options)
    if (!remedy) return undefined
    return { message: `This "${this.written.$is}" matcher cannot make a value: ${show(this.written)}`, remedy }
  }

  override children(): [FieldPath, Template][] {
    return this.#children
  }
}
