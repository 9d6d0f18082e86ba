/** A list whose items are templates. A placeholder such as `{:items.1-last}` among them stands for many. */
import { type Difference, differs } from '../../difference.ts'
import { listFromText } from '../../from-text.ts'
import { type FieldPath, type Fields, own, showPath } from '../../json.ts'
import type { Scope } from '../scope.ts'
import { type Check, type Reading, Template } from '../template.ts'
import { poolExamples } from './examples.ts'
import { PlaceholderTemplate } from './text.ts'

const isSpread = (item: Template): item is PlaceholderTemplate => item instanceof PlaceholderTemplate && item.isSlice

export class ListTemplate extends Template<unknown[]> {
  readonly items: Template[]
  readonly #varies: boolean
  #pooled?: Template

  constructor(written: unknown[], items: Template[]) {
    super(written)
    this.items = items
    this.#varies = items.some((item, at) => item.varies || !Object.is(item.written, written[at]))
  }

  make(scope: Scope, at: string): unknown {
    if (!this.#varies) return this.written
    return this.items.flatMap((item, index) => {
      const value = item.make(scope, `${at}.${index}`)
      if (value === undefined && item instanceof PlaceholderTemplate) return []
      return isSpread(item) && Array.isArray(value) ? value : [value]
    })
  }

  /** The shape of any one item. */
  #item(reading: Reading): Template {
    if (!this.items.some(isSpread)) return (this.#pooled ??= poolExamples(this.items))
    return poolExamples(
      this.items.flatMap((item) => {
        const example = isSpread(item) && item.example(reading)
        return example instanceof ListTemplate ? example.items : item
      }),
    )
  }

  protected compare(actual: unknown, path: FieldPath, how: Check): Difference[] {
    if (how.mode === 'request') return this.#compareRequest(actual, path, how)
    if (!Array.isArray(actual)) return differs(path, 'a list', actual)
    if (how.mode === 'exact') return this.#compareExactly(actual, path, how)
    const item = this.#item(how.scope)
    return actual.flatMap((value, at) => item.check(value, [...path, at], how))
  }

  #compareRequest(actual: unknown, path: FieldPath, how: Check): Difference[] {
    const list = how.text ? listFromText(actual) : actual
    if (!list || (this.items.length && typeof list !== 'object')) return differs(path, 'a list', actual)
    return this.items.flatMap((item, at) => item.check(own(list, at), [...path, at], how, list))
  }

  /** From a slice on, the length is open and the items need only the slice's shape. */
  #compareExactly(actual: unknown[], path: FieldPath, how: Check): Difference[] {
    const slice = this.items.findIndex(isSpread)
    const fixed = slice < 0 ? this.items : this.items.slice(0, slice)
    const found = fixed.slice(0, actual.length).flatMap((item, at) => item.check(actual[at], [...path, at], how))
    if (slice < 0 ? actual.length !== fixed.length : actual.length < fixed.length) {
      const expected = `a list of ${slice < 0 ? '' : 'at least '}${fixed.length}`
      return [{ field: showPath(path), expected, actual: `a list of ${actual.length}` }, ...found]
    }
    const byShape = slice < 0 ? [] : this.check(actual, path, { ...how, mode: 'shape' })
    return [...found, ...byShape.filter(({ field }) => !found.some((other) => other.field === field))]
  }

  describe(reading: Reading): Fields {
    if (!this.items.length) return { type: 'array' }
    return { type: 'array', items: this.#item(reading).describe({ ...reading, exact: false }) }
  }

  override get varies(): boolean {
    return this.#varies
  }

  override children(): [FieldPath, Template][] {
    return this.items.map((item, at) => [[at], item])
  }

  override get shapeKey(): string {
    return 'a list'
  }

  override merge(lists: this[]): Template {
    if (lists.length === 1) return this
    const items = lists.flatMap((list) => list.items)
    return new ListTemplate(this.written, items)
  }
}
