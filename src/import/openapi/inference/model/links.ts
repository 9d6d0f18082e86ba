/** Reads OpenAPI's `links`, which say that a field of one answer is the parameter of another operation. */
import { isText } from '../../../../values/json.ts'
import { fieldsOf } from '../../../foreign.ts'
import type { Api } from '../../api.ts'
import type { Route } from '../reading/route.ts'
import { wordsOf } from '../reading/words.ts'
import type { Kind } from './kind.ts'
import type { Kinds } from './kinds.ts'

/** For each kind, the fields that hold the keys of another. A link to the kind's own path names its key's field. */
export function readLinks(routes: Route[], kinds: Kinds, { references }: Api): Map<Kind, Map<string, Kind>> {
  const linked = new Map<Kind, Map<string, Kind>>()
  const targetOf = (link: Record<string, unknown>): Route | undefined => {
    const fields = isText(link.operationRef) ? references.follow({ $ref: link.operationRef }) : undefined
    return routes.find(({ converted: { operation } }) =>
      fields ? operation.fields === fields : operation.fields.operationId === link.operationId,
    )
  }
  for (const { converted, subject } of routes) {
    const source = subject && kinds.withView(subject.shape)
    for (const link of source
      ? Object.values(fieldsOf(converted.main.links)).map((one) => references.follow(one))
      : []) {
      const target = targetOf(link)
      for (const [name, value] of Object.entries(fieldsOf(link.parameters))) {
        const field = /^\$response\.body#.*\/([^/]+)$/.exec(String(value))?.[1] ?? ''
        const isNamed = ({ words }: { words: string }): boolean => words === wordsOf(name.replace(/^path\./, ''))
        const segment = target?.segments.find(({ parameters }) => parameters.some(isNamed))
        const kind = segment && kinds.byPlace.get(segment.place)
        if (!source?.fields.has(field) || !kind) continue
        const key = segment.parameters.find(isNamed)
        const isOwnKey = kind === source && key && !source.fieldNamedBy(key)
        if (isOwnKey) source.linkedKeys.set(key.words, field)
        else if (kind !== source || field !== source.key)
          linked.set(source, (linked.get(source) ?? new Map()).set(field, kind))
      }
    }
  }
  return linked
}
