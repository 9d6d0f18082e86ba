import type { Difference } from '../../contract/model.ts'
import type { MockRequest } from '../../contract/types.ts'
import type { RequestFilter } from '../../mock/types.ts'
import { isFields, lowerKeys } from '../../values/json.ts'
import { bind } from '../../values/template/bind.ts'
import { requestScope } from '../../values/template/scope.ts'
import { bindBody } from './match.ts'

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
      isFields(pattern) ? bind(pattern, request[part as 'query'], [part], scope, true) : [],
    ),
    ...(filter.body === undefined ? [] : bindBody(filter.body, scope)),
  ]
}
