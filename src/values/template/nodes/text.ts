/** Text with placeholders. One that is the whole text keeps the type of its value. */
import { spendOnText } from '../../budget.ts'
import { type Difference, differs } from '../../difference.ts'
import { asText, type FieldPath, type Fields } from '../../json.ts'
import { fill, resultType } from '../operations.ts'
import { captures, isSlice, lookUp, type Placeholder, stepsOf } from '../placeholder.ts'
import { type Scope, UNKNOWN } from '../scope.ts'
import { type Check, type Compile, type Reading, Template } from '../template.ts'
import { union } from '../union.ts'
import { poolExamples } from './examples.ts'
import { Literal } from './literal.ts'

const ANY_TEXT = new Literal('')
const ANY_NUMBER = new Literal(0)
const ANY_VALUE = new Literal(null)

/** Whether it names a field of something that a sign-in or an action binds. agreed sends any other one as it is written. */
const namesMissingField = ({ names }: Placeholder, { boundNames }: Scope): boolean =>
  names.every((name) => boundNames?.includes(stepsOf(name)[0] as string))

export class TextTemplate extends Template<string> {
  readonly #parts: (string | Placeholder)[]

  constructor(written: string, parts: (string | Placeholder)[]) {
    super(written)
    this.#parts = parts
  }

  make(scope: Scope, at: string): string {
    const texts = this.#parts.map((part, index) => {
      if (typeof part === 'string') return part
      const value = fill(part, scope, `${at}.${index}`)
      const text = value !== undefined ? asText(value) : namesMissingField(part, scope) ? '' : part.text
      spendOnText(text)
      return text
    })
    return texts.join('')
  }

  protected compare(actual: unknown, path: FieldPath, how: Check, parent?: unknown): Difference[] {
    if (how.mode === 'shape') return ANY_TEXT.check(actual, path, how)
    const isText = how.mode === 'exact' ? typeof actual === 'string' : actual != null && typeof actual !== 'object'
    const found = isText && captures(this.#parts, String(actual))
    if (!found) return differs(path, this.expected, actual)
    for (const [placeholder, value] of found) how.bind?.(placeholder, value, parent)
    return []
  }

  describe(): Fields {
    return { type: 'string' }
  }

  override placeholders(): Placeholder[] {
    return this.#parts.filter((part) => typeof part !== 'string')
  }

  override get shapeKey(): string {
    return ANY_TEXT.shapeKey
  }
}

export class PlaceholderTemplate extends Template<string> {
  readonly #placeholder: Placeholder
  readonly #compile: Compile
  readonly isSlice: boolean

  constructor(placeholder: Placeholder, compile: Compile) {
    super(placeholder.text)
    this.#placeholder = placeholder
    this.#compile = compile
    this.isSlice = isSlice(placeholder)
  }

  make(scope: Scope, at: string): unknown {
    const value = fill(this.#placeholder, scope, at)
    if (value !== undefined) return value
    return scope.dry ? UNKNOWN : namesMissingField(this.#placeholder, scope) ? undefined : this.written
  }

  /** What shows the type of its value. Undefined when nothing does. */
  example({ values, funcs }: Reading): Template | undefined {
    const { operation, names } = this.#placeholder
    if (operation) {
      const type = resultType(operation, funcs)
      return type && (type === 'string' ? ANY_TEXT : ANY_NUMBER)
    }
    const value = names.length === 1 ? lookUp(values, names[0] as string) : undefined
    const example = value == null || value === UNKNOWN ? undefined : this.#compile(value)
    return example instanceof PlaceholderTemplate ? undefined : example
  }

  /** A mock echoes a part of the path, say, as text, whatever the example is. */
  #mayBeText({ fromText }: Pick<Check, 'fromText'>): boolean {
    const { operation, names } = this.#placeholder
    return !operation && !!fromText?.has(stepsOf(names[0] as string)[0] as string)
  }

  protected compare(actual: unknown, path: FieldPath, how: Check, parent?: unknown): Difference[] {
    if (how.mode !== 'request') {
      const example = this.example(how.scope)
      const shape = example && this.#mayBeText(how) ? poolExamples([example, ANY_TEXT]) : example
      return (shape ?? ANY_VALUE).check(actual, path, { ...how, mode: 'shape' })
    }
    if (actual === undefined && !this.isSlice) return differs(path, this.expected, actual)
    const rest = this.isSlice && Array.isArray(parent) && parent.slice(path.at(-1) as number)
    how.bind?.(this.#placeholder, rest || actual, parent)
    return []
  }

  describe(reading: Reading): Fields {
    const type = resultType(this.#placeholder.operation, reading.funcs)
    if (type) return { type }
    const examples = [this.example(reading) ?? [], this.#mayBeText(reading) ? ANY_TEXT : []].flat()
    // Values are data: a placeholder in one is not followed.
    return union(examples.map((example) => example.describe({ values: {} })))
  }

  override get expected(): string {
    return 'a value'
  }

  override placeholders(): Placeholder[] {
    return [this.#placeholder]
  }
}
