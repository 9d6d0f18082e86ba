/** Reads `$ref`, `allOf`, `anyOf` and `oneOf`: which schemas apply to a value, and which choices they leave. */
import { type Fields, isFields, listOf } from '../json.ts'
import { resolveRef, sharedFilesOf } from './ref.ts'
import { type Shape, shapeOf } from './shape.ts'
import { childSchemas } from './structure.ts'

/** Schemas that all apply, before any choice among them is made. */
export interface Merged extends Shape {
  /** The last steps of the references that led here, outermost first, such as `Cat` and `Pet`. */
  names: string[]
  /** The branches of each `anyOf` and `oneOf`. */
  choices: unknown[][]
}

/** The name in a reference or in a discriminator's mapping, with no folder and no extension. */
export const nameInRef = (ref: string): string => ref.replace(/^.*[/#]@?(?=.)|\.(json|ya?ml)$/g, '')

const merges = new WeakMap<object, WeakMap<object, Merged>>()

export function merge(root: Fields, schemas: unknown[]): Merged {
  const [only] = schemas
  if (schemas.length !== 1 || !isFields(only)) return mergeAnew(root, schemas)
  const owner = sharedFilesOf(root) ?? root
  const known = merges.get(owner) ?? new WeakMap<object, Merged>()
  const merged = known.get(only) ?? mergeAnew(root, schemas)
  merges.set(owner, known.set(only, merged))
  return merged
}

function mergeAnew(root: Fields, schemas: unknown[]): Merged {
  const parts = new Set<Fields>()
  const names: string[] = []
  const add = (schema: unknown): void => {
    if (!isFields(schema) || parts.has(schema)) return
    parts.add(schema)
    if (typeof schema.$ref === 'string') {
      names.push(nameInRef(schema.$ref))
      add(resolveRef(root, schema.$ref))
    }
    listOf(schema.allOf).forEach(add)
  }
  schemas.forEach(add)
  const choices = [...parts].flatMap(({ oneOf, anyOf }) => [oneOf, anyOf].filter(Array.isArray))
  return { ...shapeOf([...parts]), names, choices }
}

/** Each way in which the choices can be made, up to a number that is enough to read a value by. */
export function alternativesOf(root: Fields, schemas: unknown[], most = 50): Merged[] {
  const found: Merged[] = []
  const visit = (chosen: unknown[], made: unknown[][]): void => {
    const merged = merge(root, chosen)
    const open = merged.choices.find((branches) => !made.includes(branches))
    if (!open) found.push(merged)
    for (const branch of open ?? []) if (found.length < most) visit([...chosen, branch], [...made, open ?? []])
  }
  visit(schemas, [])
  return found
}

/** The schemas of one field or item. */
export function schemasAt({ parts, properties }: Shape, key: string | number): unknown[] {
  return (typeof key === 'string' && properties.get(key)) || childSchemas(parts, key)
}
