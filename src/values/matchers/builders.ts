import type { MockRequest } from '../../contract/types.ts'
import { type Bounds, BUILT, type DateOptions, type Matcher, type TextType } from './types.ts'

/** The type of the data that a template gives. */
export type Made<Template> =
  Template extends Matcher<infer Value>
    ? Value
    : Template extends { toJSON(): infer Json }
      ? Json
      : Template extends object
        ? { -readonly [Key in keyof Template]: Made<Template[Key]> }
        : Template

function build<Value>($is: string, keys?: object): Matcher<Value> {
  return Object.defineProperty({ $is, ...keys }, BUILT, { value: true })
}

/** `anyOf('a', 'b')` and `anyOf(['a', 'b'])` are the same. */
function withValues<Value>($is: string, values: readonly unknown[]): Matcher<Value> {
  return build($is, { values: values.length === 1 && Array.isArray(values[0]) ? values[0] : values })
}

export const integer = (bounds?: Bounds): Matcher<number> => build('integer', bounds)
export const float = (bounds?: Bounds): Matcher<number> => build('float', bounds)
export const date = (options?: DateOptions): Matcher<string> => build('date', options)
export const name = (): Matcher<string> => build('name')
export const email = (): Matcher<string> => build('email')
export const phone = (): Matcher<string> => build('phone')
export const address = (): Matcher<string> => build('address')
export const uuid4 = (): Matcher<string> => build('uuid4')
export const boolean = (): Matcher<boolean> => build('boolean')

/** The pattern is for the whole string. */
export function regex(pattern: string | RegExp): Matcher<string> {
  if (typeof pattern === 'string') return build('regex', { pattern })
  return build('regex', { pattern: pattern.source, ...(pattern.flags && { flags: pattern.flags }) })
}

export function text(options?: TextType | { type?: TextType }): Matcher<string> {
  return build('text', typeof options === 'string' ? { type: options } : options)
}

export function anyOf<const Values extends readonly unknown[]>(values: Values): Matcher<Made<Values[number]>>
export function anyOf<const Values extends readonly unknown[]>(...values: Values): Matcher<Made<Values[number]>>
export function anyOf(...values: unknown[]): Matcher {
  return withValues('anyOf', values)
}

export const notAnyOf = (...values: unknown[]): Matcher => withValues('notAnyOf', values)

/** The mock sends the example. Any value with the same fields and types fits. */
export const like = <Example>(of: Example): Matcher<Made<Example>> => build('like', { of })

export const list = <Item>(of: Item, size?: { min?: number; max?: number }): Matcher<Made<Item>[]> =>
  build('list', { of, ...size })

export const optional = <Value>(of: Value): Matcher<Made<Value> | undefined> => build('optional', { of })

/** A JSONPath from `$.req`, which has `method`, `path`, `params`, `query`, `headers` and `body`. */
export const jsonpath = <Value = unknown>(path: `$${string}`): Matcher<Value> => build('jsonpath', { path })

type Operand = number | string | Matcher
type Arithmetic = (...values: Operand[] | [readonly Operand[]]) => Matcher<number>

export const sum: Arithmetic = (...values) => withValues('sum', values)
export const subtract: Arithmetic = (...values) => withValues('subtract', values)
export const multiply: Arithmetic = (...values) => withValues('multiply', values)
export const divide: Arithmetic = (...values) => withValues('divide', values)

export const evalContext = <Value>(fn: (context: { req: MockRequest }) => Value): Matcher<Value> =>
  build('evalContext', { fn })

/** `stub` is for the mock, and `test` for `verify`. */
export const value = <Stub>(sides: { stub: Stub; test: unknown }): Matcher<Made<Stub>> => build('value', sides)
