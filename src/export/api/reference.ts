/** The API with its examples, in groups: what the page and the OpenAPI document show. */
import type { Entry } from '../../contract/types.ts'
import { Api, type Endpoint } from '../../surface/describe.ts'
import { ExampleMaker, type Examples } from './examples.ts'

export interface Operation extends Endpoint {
  examples: Examples
}

export interface Group {
  name: string
  /** Markdown. */
  description?: string
  operations: Operation[]
}

export interface Reference {
  title: string
  api: Api
  groups: Group[]
}

/** The first segment that tells paths apart: not `api`, a version or a parameter. */
function topicOf({ agreement: { request, action } }: Endpoint): string {
  const telling = request.path.text.split('/').find((segment) => /^(?!(api|v\d+)$)[\p{L}\d_.-]+$/iu.test(segment))
  const store = action?.at(-1)?.store
  return typeof store === 'object' ? store.name : (telling ?? 'Other')
}

function groupOf(endpoint: Endpoint): Omit<Group, 'operations'> {
  const { agreement, around } = endpoint
  const titled = around.findLast(({ title }) => title != null)
  // A resource's description stands on each of its operations already.
  const described = (titled ? [titled] : around).findLast((entry) => entry.description != null && !entry.resource)
  return {
    name: String(titled?.title ?? agreement.tags[0] ?? topicOf(endpoint)),
    description: described?.description?.toString(),
  }
}

/** `origin` is for the requests of agreements that name no host. */
export async function referenceOf(entries: Entry[], title: string, origin: string): Promise<Reference> {
  const api = new Api(entries)
  const maker = new ExampleMaker(api.session, origin)
  const groups = new Map<string, Group>()
  // An MSW handler says nothing that could be shown.
  for (const endpoint of api.endpoints.filter(({ agreement }) => !agreement.handler)) {
    const { name, description } = groupOf(endpoint)
    const group = groups.get(name) ?? { name, operations: [] }
    groups.set(name, group)
    group.description ??= description
    group.operations.push({ ...endpoint, examples: await maker.of(endpoint) })
  }
  return { title, api, groups: [...groups.values()] }
}

/** What could not be rendered, one line each. */
export function problemsOf({ groups }: Reference): string[] {
  return groups
    .flatMap(({ operations }) => operations)
    .flatMap(({ agreement: { id }, examples: { problem, answers } }) => [
      ...(problem ? [`"${id}" has no example request: ${problem}`] : []),
      ...answers.flatMap((answer) =>
        answer.problem ? `"${id}" has no ${answer.name} example: ${answer.problem}` : [],
      ),
    ])
}
