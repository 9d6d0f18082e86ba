import { join } from 'node:path'
import { shownPath } from '../../files/origins.ts'
import { installed } from '../../runtime/versions.ts'

const HELLO = `- id: hello
  title: A first contract
  request:
    method: GET
    path: /api/hello/:name
    values: { name: world } # The example that "entente verify" sends
  response:
    body:
      message: 'Hello, {:name}!'
      visits: { $is: integer, gte: 1, lte: 99 }
  scenarios:
    missing: { status: 404, body: { error: Nobody here } }`

/** The text of a contract in `folder`. Its first line gives an editor the format's schema. */
export function firstContract(folder: string, project: string, entry: string = HELLO): string {
  const home = installed('entente', project) ?? join(project, 'node_modules/entente')
  return `# yaml-language-server: $schema=${shownPath(folder, join(home, 'schema.json'))}

${entry}
`
}
