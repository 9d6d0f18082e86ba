import type { AgreementModel } from '../contract/model.ts'
import { escapeRegex } from '../values/escape.ts'
import { listOf } from '../values/json.ts'
import type { VerifyOptions } from './types.ts'

export function isChosen(
  { id, tags: own, request }: AgreementModel,
  { tags, ids, methods, paths }: VerifyOptions,
): boolean {
  const any = (wanted: readonly string[] | undefined, test: (one: string) => boolean): boolean =>
    !wanted?.length || listOf(wanted).some(test)
  const below = (path: string): RegExp =>
    new RegExp(
      `^/?${path
        .replace(/^\/|\/$/g, '')
        .split(/\*+/)
        .map(escapeRegex)
        .join('.*')}(/|$)`,
      'i',
    )
  return (
    any(tags, (tag) => own.includes(tag)) &&
    any(ids, (one) => one === id) &&
    any(methods, (method) => request.methods.includes(method.toUpperCase())) &&
    any(paths, (path) => path === '/' || below(path).test(request.path.text))
  )
}
