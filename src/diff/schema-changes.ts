/** Tells each change of a schema once, with the operations that it reaches. */
import { originOf, sourceOf } from '../files/origins.ts'
import { append } from '../values/groups.ts'
import { own } from '../values/json.ts'
import type { Finding, Node } from './comparison.ts'
import type { Start } from './operation-diff.ts'
import type { Judged } from './types.ts'

const NAMED = 3

export const someOf = (names: string[]): string =>
  names.length > NAMED + 1
    ? `${names.slice(0, NAMED).join(', ')} and ${names.length - NAMED} more`
    : new Intl.ListFormat('en-GB').format(names)

const pathOf = (steps: string[]): string => steps.map((step, at) => (step === '[]' || !at ? step : `.${step}`)).join('')

/** The way from each place that leads to `node`: its next step, and the place there. Each way is the shortest. */
function waysTo(node: Node): Map<Node, [string, Node] | undefined> {
  const ways = new Map<Node, [string, Node] | undefined>([[node, undefined]])
  for (const [place] of ways)
    for (const [step, parent] of place.parents) if (!ways.has(parent)) ways.set(parent, [step, place])
  return ways
}

/** The paths at which the app's own bodies have each place. */
function sentPaths({ node, use }: Start): Map<Node, string[]> {
  const paths = new Map<Node, string[]>()
  const visit = (place: Node, path: string): void => {
    append(paths, place, path)
    for (const [step, child] of place.children) {
      const inner = step === '[]' || !path ? path + step : `${path}.${step}`
      const isSent =
        step === '[]' || step === '*'
          ? !path.endsWith(step + step) && !path.endsWith('*.*')
          : use?.fields.includes(inner)
      if (isSent) visit(child, inner)
    }
  }
  visit(node, '')
  return paths
}

function isSent({ key, isDemand, lost }: Finding, paths: string[], { use }: Start): boolean {
  return paths.some((path) => {
    if (key !== undefined) return isDemand || use?.fields.includes(path ? `${path}.${key}` : key)
    const values = own(use?.values, path) as unknown[] | undefined
    return !lost || !values || lost.some((value) => values.includes(value))
  })
}

interface Told {
  finding: Finding
  /** The first operation that it reaches, and the steps from there. */
  start: Start
  steps: string[]
  /** The nearest schema with a name, and how many of the last steps lie inside it. */
  owner?: [name: string, depth: number]
  ids: Set<string>
  /** The parts of those operations that it reaches, in words. */
  parts: Set<string>
  sides: Set<string>
  isUsed: boolean
}

function sentenceOf({ finding, start, steps, owner, ids, parts, sides }: Told): string {
  const key = finding.key === undefined ? [] : [finding.key]
  const isShared = ids.size > 1
  const inner = pathOf([...(isShared && owner ? steps.slice(steps.length - owner[1]) : steps), ...key])
  const common =
    parts.size > 1
      ? `the ${[...sides]
          .sort()
          .reverse()
          .map((side) => `${side}s`)
          .join(' and ')}`
      : undefined
  const part = common ?? (isShared ? start.part.replace(/(request|answer)$/, '$1s') : start.part)
  const where = `${part} of ${someOf([...ids])}`
  const name = isShared ? owner?.[0].replace(/(Request|Upload|Base)$/, '') : undefined
  if (inner) return `The field "${inner}"${name ? ` of ${name}` : ''} ${finding.text}, in ${where}.`
  return name ? `${name} ${finding.text}, in ${where}.` : `${where.replace('t', 'T')} ${finding.text}.`
}

/** `roots` are the folders from which the old and the new files are shown. */
export function schemaChanges(changed: Node[], starts: Start[], roots: string[]): Judged[] {
  const sent = new Map(starts.flatMap((start) => (start.use ? [[start, sentPaths(start)] as const] : [])))
  const told = new Map<unknown, Map<string, Told>>()
  for (const node of changed) {
    const ways = waysTo(node)
    const reaching = starts.filter((start) => ways.has(start.node))
    const [start] = reaching
    if (!start) continue
    const steps: string[] = []
    let [name, depth] = [start.node.name, 0]
    for (let way = ways.get(start.node); way; way = ways.get(way[1])) {
      steps.push(way[0])
      ;[name, depth] = way[1].name ? [way[1].name, 0] : [name, depth + 1]
    }
    for (const finding of node.findings) {
      const place = originOf(finding.subject)?.spot ?? finding.subject ?? node
      const here = told.get(place) ?? new Map<string, Told>()
      const key = `${finding.breaks} ${finding.key} ${finding.text}`
      const one: Told = here.get(key) ?? {
        finding,
        start,
        steps,
        owner: name ? [name, depth] : undefined,
        ids: new Set(),
        parts: new Set(),
        sides: new Set(),
        isUsed: false,
      }
      told.set(place, here.set(key, one))
      for (const other of reaching) {
        one.ids.add(other.operation.agreement.id)
        one.parts.add(other.part)
        one.sides.add(other.field.startsWith('request') ? 'request' : 'answer')
        one.isUsed ||= other.isUsed && (!other.use || isSent(finding, sent.get(other)?.get(node) ?? [], other))
      }
    }
  }
  return [...told.values()]
    .flatMap((here) => [...here.values()])
    .map((one) => {
      const { finding, start, steps, ids, isUsed } = one
      const origin = originOf(finding.subject)
      const root = roots.find((folder) => origin?.document.file.startsWith(folder)) ?? (roots.at(-1) as string)
      const { file, line } = (origin ? sourceOf(root, origin) : start.operation.agreement.source) ?? {}
      const field = pathOf([start.field, ...steps, ...(finding.key === undefined ? [] : [finding.key])])
      return {
        id: start.operation.agreement.id,
        field,
        message: sentenceOf(one),
        file,
        line,
        operations: [...ids],
        breaks: finding.breaks,
        isUsed,
      }
    })
}
