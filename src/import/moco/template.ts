/** Moco's FreeMarker templates, as far as they only insert parts of the request. */

import { type Fields, own, put } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { asTemplate } from '../../values/template/inert.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import { variableName } from '../names.ts'
import { FORM, type RequestDraft } from '../request.ts'
import { putInBody } from './request.ts'

const MAPS: Record<string, 'headers' | 'query' | 'cookies'> = {
  headers: 'headers',
  queries: 'query',
  cookies: 'cookies',
}

export interface Filling {
  request: RequestDraft
  /** The values of the response. */
  values: Fields
  /** Told of each expression that stays as it is written. */
  keep(expression: string): void
}

/** Moco fails on a request that lacks what its template reads, so the request is made to ask for it. */
function insertion(expression: string, { request, values }: Filling): string | undefined {
  if (!/^req(\.\w+|\[(['"])[^'"]+\2\])+$/.test(expression)) return undefined
  const [, part = '', ...steps] = [...expression.matchAll(/\['([^']+)'\]|\["([^"]+)"\]|(\w+)/g)].map(
    ([, a, b, c]) => (a ?? b ?? c) as string,
  )
  const name = steps.at(-1) ?? part
  const lookedUp = (...path: string[]): string => {
    const key = variableName(`req ${path.join(' ')}`)
    values[key] = {
      $is: 'jsonpath',
      path: `$.req${path.map((step) => (/^[a-z]\w*$/i.test(step) ? `.${step}` : `['${step}']`)).join('')}`,
    }
    return `{:${key}}`
  }
  const from = (pattern: unknown, ...path: string[]): string | undefined => {
    if (pattern == null) return undefined
    if (lonePlaceholder(pattern)) return pattern as string
    return isMatcher(pattern) || typeof pattern === 'object' ? lookedUp(...path) : String(pattern)
  }
  const any = (): string => request.placeholder(name, name)
  if (part === 'method' && !steps.length) return lookedUp('method')
  if (part === 'content' && !steps.length) return from((request.body ??= any()), 'body')
  if (part === 'path') return steps.length === 1 && Object.hasOwn(request.values, name) ? `{:${name}}` : undefined
  if ((part === 'json' || part === 'forms') && steps.length) {
    if (part === 'forms') request.sendAs(FORM)
    return from(putInBody(request, steps, any), 'body', ...steps)
  }
  const map = Object.hasOwn(MAPS, part) && steps.length === 1 ? MAPS[part] : undefined
  if (!map) return undefined
  const key = map === 'headers' ? name.toLowerCase() : name
  if (!Object.hasOwn(request[map], key)) put(request[map], key, any())
  return from(request[map][key], map, key)
}

/** `variables` are the template's constants. Text that must stay data goes to the values, under `stem`. */
export function fillTemplate(text: string, variables: unknown, filling: Filling, stem: string): string {
  if (/<#\w/.test(text)) filling.keep('<#…>')
  return text
    .split(/(\$\{[^{}]*\})/)
    .map((part, at) => {
      if (at % 2 === 0) return asTemplate(part, filling.values, stem)
      const expression = part.slice(2, -1).trim()
      const constant = own(variables, expression)
      const isPlain = constant !== undefined && typeof constant !== 'object'
      const inserted = isPlain ? asTemplate(String(constant), filling.values, stem) : insertion(expression, filling)
      if (inserted === undefined) filling.keep(part)
      return inserted ?? asTemplate(part, filling.values, stem)
    })
    .join('')
}
