/** Holds a request against some of its fields, for `override({ for })` and `toHaveBeenRequested`. */

import type { RequestPattern } from '../../contract/types.ts'
import type { Difference } from '../../values/difference.ts'
import { isFields, lowerKeys } from '../../values/json.ts'
import { bind } from '../../values/template/bind.ts'
import { compile } from '../../values/template/compile.ts'
import type { MockRequest } from '../../values/template/scope.ts'
import { requestScope } from '../../values/template/scope.ts'
import { bindBody } from './match.ts'

/** Some fields of a request. They compare as in an agreement, so placeholders and matchers work. */
export interface RequestFilter extends Pick<RequestPattern, 'query' | 'headers' | 'cookies' | 'body'> {
  params?: RequestPattern['query']
}

/** Where a request is not what the filter asks for. */
export function unlike(filter: RequestFilter, request: MockRequest): Difference[] {
  const scope = requestScope(request)
  const texts = {
    params: filter.params,
    query: filter.query,
    headers: lowerKeys(filter.headers),
    cookies: filter.cookies,
  }
  return [
    ...Object.entries(texts).flatMap(([part, pattern]) =>
      isFields(pattern) ? bind(compile(pattern), request[part as 'query'], [part], scope, true) : [],
    ),
    ...(filter.body === undefined ? [] : bindBody(filter.body, scope)),
  ]
}
