/** What the mock does and the backend was never seen to do. The schema allows that, and the app may still rely on it. */

import type { SchemaPlace } from '../../surface/schema-place.ts'
import { isFields, own } from '../../values/json.ts'
import { suits } from '../../values/schema/shape.ts'
import type { Operation } from '../api/operation.ts'
import type { VerifyWarning } from '../types.ts'

const ROWS_READ = 50
const DEEPEST = 6

export class Warnings {
  /** By the schema's name and the field's, each optional field that an answer could have had. */
  readonly #fields = new Map<string, { came: boolean; ids: Set<string> }>()
  readonly #others = new Map<string, VerifyWarning>()

  add({ id }: Operation, field: string, message: string): void {
    this.#others.set(`${id} ${field}`, { ids: [id], field, message })
  }

  #visit(id: string, place: SchemaPlace, value: unknown, owner: string, depth: number): void {
    if (depth > DEEPEST) return
    if (Array.isArray(value)) {
      const item = place.at(0)
      for (const one of value.slice(0, ROWS_READ)) this.#visit(id, item, one, owner, depth + 1)
    }
    if (!isFields(value)) return
    const fitting = place.alternatives.filter((one) => one.properties.size && suits(one, value))
    const shape = fitting.find(({ required }) => [...required].every((name) => name in value)) ?? fitting[0]
    const name = shape?.names.findLast((one) => !/-(request|response|base)$/.test(one)) ?? owner
    for (const key of shape?.properties.keys() ?? []) {
      const [inner, item] = [place.at(key), own(value, key)]
      if (!shape?.required.has(key) && !inner.keyword('writeOnly')) {
        const seen = this.#fields.get(`${name}.${key}`) ?? { came: false, ids: new Set<string>() }
        this.#fields.set(`${name}.${key}`, { came: seen.came || item !== undefined, ids: seen.ids.add(id) })
      }
      if (typeof item === 'object') this.#visit(id, inner, item, `${name}.${key}`, depth + 1)
    }
  }

  /** Takes an answer that was a success. */
  note({ id, layout, model }: Operation, body: unknown): void {
    const { subject = [], schema } = layout
    const [envelope] = subject
    // A record goes by its store's name, whichever envelope it came in.
    this.#visit(id, schema.at(...subject), subject.reduce(own, body), model?.name ?? id, 0)
    if (envelope && isFields(body)) this.#visit(id, schema, { ...body, [envelope]: true }, id, 0)
  }

  get all(): VerifyWarning[] {
    const message = 'The mock sends this field, and no answer of the backend had it.'
    const absent = [...this.#fields].flatMap(([field, { came, ids }]) =>
      came ? [] : { ids: [...ids], field, message },
    )
    return [...absent, ...this.#others.values()]
  }
}
