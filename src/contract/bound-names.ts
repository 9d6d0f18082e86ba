import { stepsOf } from '../values/template/placeholder.ts'
import { placeholdersIn } from '../values/template/search.ts'
import type { AgreementModel } from './model.ts'

/** The names that the pattern of an agreement's request binds. */
export function boundNames({ request }: AgreementModel): string[] {
  const { headers, query, cookies, body, graphql } = request
  const inRequest = placeholdersIn([headers, query, cookies, body, graphql?.variables]).flatMap(({ names }) =>
    names.flatMap(stepsOf),
  )
  return [...request.path.keys, ...(request.path.test.source.match(/(?<=\(\?<)\w+/g) ?? []), ...inRequest]
}
