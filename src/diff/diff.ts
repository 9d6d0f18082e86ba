/** Which changes between two versions of an API can break a client. It compares what they mean, not how they are written. */
import type { AgreementModel } from '../contract/model.ts'
import type { Api } from '../surface/describe.ts'
import type { Usage } from '../surface/used.ts'

import { Graph } from './graph.ts'
import { OperationDiff, type Start } from './operation-diff.ts'
import { type Operation, operationsOf, pairOperations } from './operations.ts'
import { schemaChanges } from './schema-changes.ts'
import type { Change, DiffReport, Judged } from './types.ts'

export interface Version {
  api: Api
  /** The folder from which its files are shown. */
  root: string
}

function whole({ id, source }: AgreementModel, breaks: boolean, message: string, isUsed: boolean): Judged {
  return { id, field: '', message, file: source?.file, line: source?.line, operations: [id], breaks, isUsed }
}

/** The id, and the request where the id does not show it. */
function titleOf({ agreement: { id, request }, method }: Operation): string {
  return request.graphql || id.includes(request.path.text) ? id : `${id} (${method} ${request.path.text})`
}

/** The agreements that stand for a whole GraphQL schema, by their path. */
function endpointsOf({ session }: Api): Map<string, AgreementModel> {
  return new Map(
    session.catalogue.all.flatMap((one) =>
      one.request.graphql && one.generated ? [[one.request.path.text, one]] : [],
    ),
  )
}

export async function compareVersions(old: Version, now: Version, usage?: Usage): Promise<DiffReport> {
  const { all } = old.api.session.catalogue
  const [oldEndpoints, newEndpoints] = [endpointsOf(old.api), endpointsOf(now.api)]
  const judged: Judged[] = []
  for (const [path, endpoint] of oldEndpoints) {
    const [other, use] = [newEndpoints.get(path), usage?.atEndpoint(endpoint)]
    const named = all.filter(({ request, generated }) => request.graphql && !generated && request.path.text === path)
    if (other) judged.push(...(await import('./graphql.ts')).compareEndpoints(endpoint, other, named, use))
    else judged.push(whole(endpoint, true, `The schema of ${endpoint.id} is gone.`, !use || use.statuses.length > 0))
  }

  // Where both versions have a schema, that says all there is of their named operations.
  const isOwn = ({ agreement: { request } }: Operation): boolean =>
    !request.graphql || !oldEndpoints.has(request.path.text) || !newEndpoints.has(request.path.text)
  const { pairs, added } = pairOperations(operationsOf(old.api).filter(isOwn), operationsOf(now.api).filter(isOwn))
  const graph = new Graph(old.api.library.root, now.api.library.root)
  const starts: Start[] = []
  for (const [before, after] of pairs) {
    const use = usage && (usage.of(before.agreement, before.method, all) ?? null)
    const { graphql, path } = before.agreement.request
    const diff = after && new OperationDiff(before, after, graph, use)
    if (!diff && !(graphql && newEndpoints.has(path.text)))
      judged.push(whole(before.agreement, true, `${titleOf(before)} is gone.`, use !== null))
    judged.push(...(diff?.changes ?? []))
    starts.push(...(diff?.starts ?? []))
  }
  judged.push(
    ...schemaChanges(
      graph.changed,
      starts,
      [old.root, now.root].toSorted((a, b) => b.length - a.length),
    ),
  )
  judged.push(...added.map((operation) => whole(operation.agreement, false, `${titleOf(operation)} is new.`, false)))

  const once = [...new Map(judged.map((one) => [`${one.breaks} ${one.message} ${one.line}`, one])).values()]
  const those = (test: (one: Judged) => boolean): Change[] =>
    once.filter(test).map(({ breaks: _, isUsed: __, ...change }) => change)
  return {
    breaking: those(({ breaks, isUsed }) => breaks && isUsed),
    compatible: those(({ breaks }) => !breaks),
    ...(usage && { unused: those(({ breaks, isUsed }) => breaks && !isUsed) }),
  }
}
