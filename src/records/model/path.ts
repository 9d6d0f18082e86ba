/** Follows a name with dots, such as `author.email`, through references and derived lists. */
import type { Derived, Model, Relation } from './model.ts'

/** One part of the name, in the model that it belongs to. */
export interface Segment {
  model: Model
  name: string
  relation?: Relation
  derived?: Derived
  /** The model of the records that this part gives. */
  next?: Model
}

export interface ResolvedPath {
  segments: Segment[]
  /** The parts that go into an object which a field holds. */
  inner: string[]
}

export function resolvePath(start: Model, path: string): ResolvedPath {
  const names = start.fields.has(path) ? [path] : path.split('.')
  const segments: Segment[] = []
  let model: Model | undefined = start
  while (model && segments.length < names.length) {
    const name = names[segments.length] as string
    const derived: Derived | undefined = model.derived.get(name)
    const isStored: boolean = segments.length === names.length - 1 && model.fields.has(name)
    const relation: Relation | undefined = derived || isStored ? undefined : model.relation(name)
    const next: Model | undefined = derived?.kind === 'list' ? derived.relation?.source : relation?.target
    segments.push({ model, name, relation, derived, next })
    model = next
  }
  return { segments, inner: names.slice(segments.length) }
}

/** Whether no answer shows the value. A request may then neither sort nor filter by it. */
export function isHiddenPath(start: Model, path: string): boolean {
  const { segments } = resolvePath(start, path)
  return segments.some(({ model, name }, at) => {
    const { relation, derived } = segments[at - 1] ?? {}
    const only = relation?.only ?? derived?.only
    return model.isHidden(name) || !!derived?.omit?.includes(name) || (!!only && !only.includes(name))
  })
}

/** Whether the model has something of that name. */
export const isKnown = ({ model, name, relation, derived }: Segment): boolean =>
  !!(relation ?? derived) || model.fields.has(name)
