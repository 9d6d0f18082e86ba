/** Several examples of one value, such as the items of an example list. A value has the shape of any of them. */
import { type Difference, differs } from '../../difference.ts'
import { append } from '../../groups.ts'
import { type FieldPath, type Fields, showPath } from '../../json.ts'
import type { Scope } from '../scope.ts'
import { type Check, type Reading, Template, type Traits } from '../template.ts'
import { union } from '../union.ts'
import { ABSENT } from './literal.ts'

class Examples extends Template<Template[]> {
  get #present(): Template[] {
    return this.written.filter(({ written }) => written !== undefined)
  }

  make(scope: Scope, at: string): unknown {
    return this.#present[0]?.make(scope, at)
  }

  protected compare(actual: unknown, path: FieldPath, how: Check): Difference[] {
    const present = this.#present
    if (actual === undefined && present.length < this.written.length) return []
    const results = present.map((example) =>
      // Beside other examples, null says that the value may be null.
      example.written === null && present.length > 1
        ? differs(path, 'null', actual).filter(() => actual !== null)
        : example.check(actual, path, how),
    )
    const here = showPath(path)
    // One that fits, or else one of the right type, whose differences lie deeper.
    const best = results.find((found) => !found.length) ?? results.find(([first]) => first?.field !== here)
    if (best || results.length === 1) return best ?? (results[0] as Difference[])
    return differs(path, [...new Set(results.map(([first]) => first?.expected))].join(' or '), actual)
  }

  describe(reading: Reading): Fields {
    const present = this.#present
    const isNull = ({ written }: Template): boolean => written === null && present.length > 1
    return union(present.map((example) => (isNull(example) ? { type: 'null' } : example.describe(reading))))
  }

  override get traits(): Traits {
    return { optional: this.written.some(({ traits }) => traits.optional) }
  }
}

/** Objects pool their fields and lists their items, so that 1,000 example rows count as one. */
export function poolExamples(examples: Template[]): Template {
  const alike = new Map<string, Template[]>()
  for (const example of examples.flatMap((one) => (one instanceof Examples ? one.written : one)))
    append(alike, example.shapeKey, example)
  const kinds = [...alike.values()].map((same) => (same[0] as Template).merge(same))
  return kinds.length > 1 ? new Examples(kinds) : (kinds[0] ?? ABSENT)
}
