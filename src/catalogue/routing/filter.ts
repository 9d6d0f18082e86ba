/** Holds a request against some of its fields, for `override({ for })` and `toHaveBeenRequested`. */

import type { RequestPattern } from '../../contract/types.ts'
import type { Difference } from '../../values/difference.ts'
import { type Fields, isFields, lowerKeys } from '../../values/json.ts'
import { bind } from '../../values/template/bind.ts'
import { compile } from '../../values/template/compile.ts'
import type { MockRequest } from '../../values/template/scope.ts'
import { requestScope } from '../../values/template/scope.ts'
import { bindHeaders, queryFor } from './by-meaning.ts'
import { bindBody } from './match.ts'

/** Some fields of a request. They compare as in an agreement, so placeholders and matchers work. */
export interface RequestFilter extends Pick<RequestPattern, 'query' | 'headers' | 'cookies' | 'body'> {
  params?: RequestPattern['query']
  /** The variables of a GraphQL operation. */
  variables?: Record<string, unknown>
}

/** Where a request is not what the filter asks for. */
export function unlike(filter: RequestFilter, request: MockRequest): Difference[] {
  const scope = requestScope(request)
  const { params, query, headers, cookies, body, variables } = filter
  const texts = (part: string, pattern: unknown, sent: Fields): Difference[] =>
    isFields(pattern) ? bind(compile(pattern), sent, [part], scope, true) : []
  return [
    ...texts('params', params, request.params),
    ...texts('query', query, queryFor(query ?? {}, request.query)),
    ...bindHeaders(lowerKeys(headers), scope).differences,
    ...texts('cookies', cookies, request.cookies),
    ...(variables ? bind(compile(variables), request.variables, ['variables'], scope) : []),
    ...(body === undefined ? [] : bindBody(body, scope)),
  ]
}
