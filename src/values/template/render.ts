import { kit } from '../../kits/registry.ts'
import { type Fields, isFields, own, put, serialisable } from '../json.ts'
import { isMatcher } from '../matchers/types.ts'
import { seeded } from '../random.ts'
import { OPERATIONS } from './operations.ts'
import { hasPlaceholder, isSlice, lonePlaceholder, lookUp, type Placeholder, parseText } from './placeholder.ts'
import { type Scope, UNKNOWN } from './scope.ts'

/** `at` is the value's place, from which a matcher takes its seed, so that no field's data moves another's. */
type Renderer = (scope: Scope, at: string) => unknown

const compiled = new WeakMap<object, Renderer | undefined>()

/** A template with nothing to fill comes back as it is, so never change what this returns. */
export function render(template: unknown, scope: Scope, at = ''): unknown {
  const renderer = rendererOf(template)
  return renderer ? renderer(scope, at) : template
}

function rendererOf(template: unknown): Renderer | undefined {
  if (typeof template !== 'object' || template === null) return compile(template)
  if (!compiled.has(template)) compiled.set(template, compile(template))
  return compiled.get(template)
}

function compile(written: unknown): Renderer | undefined {
  const template = serialisable(written)
  if (!Object.is(template, written)) return compile(template) ?? (() => template)
  if (hasPlaceholder(template)) return compileText(template)
  if (isMatcher(template)) return (scope, at) => kit('full').makeValue(template, scope, at)
  if (Array.isArray(template)) return compileList(template)
  return isFields(template) && !ArrayBuffer.isView(template) ? compileFields(template) : undefined
}

function compileFields(template: Fields): Renderer | undefined {
  const varying = Object.keys(template).flatMap((key) => {
    const renderer = compile(template[key])
    return renderer ? [[key, renderer] as const] : []
  })
  if (!varying.length) return undefined
  return (scope, at) => {
    const result = { ...template }
    for (const [key, renderer] of varying) put(result, key, renderer(scope, `${at}.${key}`))
    return result
  }
}

function compileList(template: unknown[]): Renderer | undefined {
  const renderers = template.map(compile)
  if (!renderers.some(Boolean)) return undefined
  const spread = template.map((item) => isSlice(lonePlaceholder(item)))
  return (scope, at) =>
    template.flatMap((item, index) => {
      const renderer = renderers[index]
      const value = renderer ? renderer(scope, `${at}.${index}`) : item
      return spread[index] && Array.isArray(value) ? value : [value]
    })
}

function compileText(template: string): Renderer {
  const parts = parseText(template)
  const lone = lonePlaceholder(template)
  if (lone) {
    return (scope, at) => {
      const value = fill(lone, scope, at)
      return value !== undefined ? value : scope.dry ? UNKNOWN : template
    }
  }
  return (scope, at) =>
    parts
      .map((part, index) => {
        if (typeof part === 'string') return part
        const value = fill(part, scope, `${at}.${index}`)
        return value === undefined ? part.text : asText(value)
      })
      .join('')
}

export function asText(value: unknown): string {
  if (Array.isArray(value)) return value.map(asText).join()
  return isFields(value) ? JSON.stringify(value) : String(value)
}

function fill({ operation, names }: Placeholder, scope: Scope, at: string): unknown {
  const values = names.map((name) => lookUp(scope.values, name))
  const plain = values.length === 1 ? values[0] : values.some((value) => value !== undefined) ? values : undefined
  if (!operation) return plain
  const func = own(scope.funcs, operation) as ((...values: unknown[]) => unknown) | undefined
  if (func) {
    const result = scope.dry ? UNKNOWN : func(...values)
    return result === undefined ? plain : result
  }
  const builtIn = Object.hasOwn(OPERATIONS, operation) ? OPERATIONS[operation] : undefined
  if (!builtIn) return plain
  return builtIn(values[0], names[0] as string, () => seeded(`${scope.seed()}${at}#${scope.hit}`))
}
