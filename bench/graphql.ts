/** GitHub's GraphQL schema, from its file to the first answer, beside the time that `graphql` needs to build it. */
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { makeFolder, REPO } from '../test/support/folder.ts'
import { peers } from './descriptions.ts'
import { atMost, interleaved, type Row } from './measure.ts'

const QUERY = `{ repository(owner: "kim", name: "tea") { name description
  issues(first: 20, states: [OPEN]) { totalCount nodes { number title createdAt author { login avatarUrl } } } } }`

/** In a new process, so that nothing is cached. `imports` are not timed. */
async function timed(imports: string, work: string): Promise<number> {
  const script = `${imports}; const start = performance.now(); ${work}; console.log(performance.now() - start)`
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', script], { cwd: REPO }))
}

export async function graphqlRows(): Promise<Row[]> {
  const schema = JSON.stringify(join(peers(), '@octokit/graphql-schema/schema.graphql'))
  const folder = makeFolder({ 'api.yaml': `{ graphql: /graphql, schema: ${schema} }` })
  const time = await interleaved(7, {
    ours: () =>
      timed(
        "import { createMock } from 'entente'; import { loadContracts } from 'entente/node'; new Request('http://a.test')",
        `const mock = createMock(await loadContracts(${JSON.stringify(folder.path('api.yaml'))}))
        const response = await mock.handle(new Request('http://a.test/graphql?query=' + ${JSON.stringify(encodeURIComponent(QUERY))}))
        if ((await response.json()).data.repository.issues.nodes.length !== 20) throw new Error('A wrong answer')`,
      ),
    // The schema declares some fields twice, so it builds only unchecked.
    graphql: () =>
      timed(
        "import { readFileSync } from 'node:fs'",
        `(await import('graphql')).buildSchema(readFileSync(${schema}, 'utf8'), { assumeValidSDL: true })`,
      ),
  }).finally(() => folder.remove())
  return [atMost("GitHub's GraphQL schema, to the first answer", time.ours, '`buildSchema`', time.graphql, 2)]
}
