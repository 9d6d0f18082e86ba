/** Writes `docs/keys.md` from the definitions of the format. `test/manual.test.ts` fails when a key is missing there. */
import { readFileSync, writeFileSync } from 'node:fs'
import { SECTIONS } from '../src/contract/keys/index.ts'

/** Each section's heading, and the pages or parts of pages that explain its keys, the main one first. */
const PAGES: Record<string, [title: string, ...pages: string[]]> = {
  agreement: ['An agreement', 'contracts', 'scenarios', 'stores', 'verify'],
  request: ['`request`', 'contracts#request', 'schemas', 'export'],
  parameter: ['An item of `parameters`', 'schemas', 'export'],
  response: ['`response`, and a scenario', 'contracts#response', 'streams', 'scenarios', 'schemas'],
  notify: ['`notify`', 'contracts#response'],
  message: ['An item of `messages`', 'streams'],
  reply: ['An item of `replies`', 'streams#websockets'],
  quota: ['`quota`', 'scenarios'],
  namespace: ['A namespace', 'contracts#namespaces'],
  auth: ['`auth`', 'guides/sign-in'],
  storeOptions: ['`store`', 'stores', 'relations', 'import'],
  derived: ['A derived field', 'relations#derived-fields'],
  action: ['`action`', 'stores#actions', 'stores', 'relations'],
  search: ['`search`', 'stores#sorting-and-paging'],
  collection: ['`resource`', 'resources'],
  answerRequest: ["The request of a resource's fixed answer", 'resources#fixed-answers'],
  answerResponse: ["The response of a resource's fixed answer", 'resources#fixed-answers'],
  openapi: ['An `openapi` entry', 'openapi', 'inference'],
  graphql: ['A `graphql` entry', 'graphql'],
  graphqlRequest: ['The `request` of a GraphQL operation', 'graphql'],
}

const docs = new URL('../docs/', import.meta.url)

const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')

/** A page's text under each of its headings, or only under the one that `place` names. */
function partsOf(place: string): { text: string; link: string }[] {
  const [page, anchor] = place.split('#')
  return readFileSync(new URL(`${page}.md`, docs), 'utf8')
    .split(/^(?=##+ )/m)
    .map((text, at) => ({ text, link: `${page}.md${at ? `#${anchorOf(/^#+ (.*)/.exec(text)?.[1] ?? '')}` : ''}` }))
    .filter(({ link }) => !anchor || link.endsWith(`#${anchor}`))
}

/** The heading under which one of the pages names the key, best in a table's first column. */
function placeOf(key: string, pages: string[]): string | undefined {
  const parts = pages.flatMap(partsOf)
  const ways = [`^\\|[^|]*\`${key}[\`:]`, `\`(\\w+\\.)?${key}[\`:]`, `\\b${key}[:,]`].map((way) => new RegExp(way, 'm'))
  const found = ways.flatMap((way) => parts.filter(({ text }) => way.test(text)))[0]
  if (!found) console.warn(`No page of ${pages.join(', ')} explains "${key}".`)
  return (found ?? parts[0])?.link
}

const listed = new Map<string, string>()

function sectionText([name, [title, ...pages]]: [string, (typeof PAGES)[string]]): string {
  const [lines, shared] = [[] as string[], new Map<string, string[]>()]
  for (const [key, { about }] of Object.entries(SECTIONS[name]?.keys ?? {})) {
    const earlier = listed.get(key + about)
    if (earlier) shared.set(earlier, [...(shared.get(earlier) ?? []), key])
    else lines.push(`- [\`${key}\`](${placeOf(key, pages)}): ${about.split(/(?<=\.) (?=[A-Z"])/, 1)[0]}`)
    if (!earlier) listed.set(key + about, title)
  }
  const others = [...shared.keys()].map(
    (other) => `[${other.replace(/^\w/, (first) => first.toLowerCase())}](#${anchorOf(other)})`,
  )
  return [
    `## ${title}`,
    lines.join('\n'),
    ...(others.length ? [`It shares its other keys with ${new Intl.ListFormat('en-GB').format(others)}.`] : []),
  ].join('\n\n')
}

const INTRODUCTION = `# Every key

This page lists the keys of a contract, each with a link to its explanation. [Matchers](matchers.md) have their own page. A key
that starts with \`x-\`, \`_\`, \`.\` or \`$\` is yours, for notes and YAML anchors.`

writeFileSync(new URL('keys.md', docs), `${[INTRODUCTION, ...Object.entries(PAGES).map(sectionText)].join('\n\n')}\n`)
