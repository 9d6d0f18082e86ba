/**
 * Reads a description's mock as a client would, from lists to their rows, and holds the answers against each other.
 * It shares no code with inference, so that it can disagree with it.
 */
import { readFileSync } from 'node:fs'
import type { Mock } from 'entente'
import { load } from 'js-yaml'

// biome-ignore lint/suspicious/noExplicitAny: A description is read as loosely as its authors write it.
type Json = any

export interface Tally {
  /** Records that show in two places or more, and those among them that are the same in all. */
  twice: number
  same: number
  /** Ids and embedded records of a kind that has a list of its own, and those that are in that list. */
  references: number
  resolved: number
  problems: string[]
}

const KEYS = ['id', 'pk', '_id', 'uuid']
const ROWS_FOLLOWED = 2

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '')
const singular = (name: string): string =>
  plain(name)
    .replace(/ies$/, 'y')
    .replace(/(?<=ss|x|ch|sh)es$|(?<!s)s$/, '')
const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null && !Array.isArray(value)
const keyOf = (record: Json): unknown =>
  KEYS.map((key) => record[key]).find((id) => id != null && typeof id !== 'object')

/** The first field that two showings of a record both have, with different values. */
function difference(a: Json, b: Json): string | undefined {
  // One answer may embed a record where another has its id.
  const [left, right] = [a, b].map((one) =>
    isObject(one) && (typeof a !== 'object' || typeof b !== 'object') ? keyOf(one) : one,
  )
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b)
    return String(left) === String(right) ? undefined : ` (${String(left).slice(0, 20)}, ${String(right).slice(0, 20)})`
  // An embedded record is compared by itself, and a list that is deep in a circle may be cut.
  if (isObject(a) && keyOf(a) !== undefined && keyOf(a) !== keyOf(b)) return ''
  if (Array.isArray(a) && a.length !== b.length) return a.length && b.length ? '' : undefined
  for (const key of Object.keys(a).filter((one) => one in b)) {
    const inner =
      isObject(a[key]) && keyOf(a[key]) !== undefined && keyOf(a[key]) === keyOf(b[key] ?? {})
        ? undefined
        : difference(a[key], b[key])
    if (inner !== undefined) return `.${key}${inner}`
  }
  return undefined
}

class Crawl {
  readonly #document: Json
  readonly #mock: Mock
  /** By the name of a schema or of a path, and then by id. */
  readonly #showings = new Map<string, Json[]>()
  /** The address at which each record was shown. */
  readonly #sources = new WeakMap<object, string>()
  #url = ''
  readonly #mentions = new Map<string, [noun: string, id: string]>()
  /** The ids in each list that has no parameter in its path, by its noun and by its schema's name. */
  readonly #listed = new Map<string, Set<string>>()
  readonly #rows = new Map<string, { url: string; row: Json }[]>()

  constructor(document: Json, mock: Mock) {
    this.#document = document
    this.#mock = mock
  }

  #follow(node: Json): Json {
    const steps = node?.$ref?.split?.('/').slice(1)
    return steps
      ? this.#follow(
          steps.reduce(
            (outer: Json, step: string) => outer?.[decodeURIComponent(step).replaceAll('~1', '/')],
            this.#document,
          ),
        )
      : (node ?? {})
  }

  #parts(schema: Json, depth = 0): Json[] {
    const own = this.#follow(schema)
    const inner = depth < 6 ? [own.allOf, own.anyOf, own.oneOf].flat().filter(Boolean) : []
    return [schema ?? {}, own, ...inner.flatMap((one) => this.#parts(one, depth + 1))]
  }

  #show(name: string, id: unknown, record: Json): void {
    if (!this.#sources.has(record)) this.#sources.set(record, this.#url)
    this.#showings.set(`${name} ${id}`, [...(this.#showings.get(`${name} ${id}`) ?? []), record])
  }

  /** Notes each record in a value. Gives the outermost ones, with the name of their schema. */
  #walk(value: Json, schema: Json, at: string): { row: Json; name?: string }[] {
    const parts = this.#parts(schema)
    if (Array.isArray(value))
      return value.flatMap((item) => this.#walk(item, parts.find((one) => one.items)?.items, at))
    if (!isObject(value)) return []
    const [id, name] = [
      keyOf(value),
      parts
        .find((one) => one.$ref)
        ?.$ref.split('/')
        .at(-1),
    ]
    const here = id === undefined ? at : `${name} ${id}`
    if (id !== undefined && name) {
      this.#show(name, id, value)
      if (at.includes(' ')) this.#mentions.set(`${at} embeds ${here}`, [name, String(id)])
    }
    const inner = Object.entries(value).flatMap(([key, item]) => {
      const noun = /^(.+?)_?(?:Ids?|IDs?|_ids?)$/.exec(key)?.[1]
      // A record may have an id of its own under such a name, as `petId` in a pet.
      const isOwn =
        !!noun &&
        (id === undefined
          ? at.split('/').some((step) => singular(step) === singular(noun))
          : plain(name ?? '').startsWith(plain(noun)) && plain(name ?? '').replace(/viewmodel|dto/, '') === plain(noun))
      for (const one of noun && !isOwn ? [item].flat() : [])
        if (one != null && typeof one !== 'object')
          this.#mentions.set(`${here}.${key} ${one}`, [singular(noun as string), String(one)])
      return this.#walk(item, parts.find((one) => one.properties?.[key])?.properties[key], here)
    })
    return id === undefined ? inner : [{ row: value, name }]
  }

  async #get(template: string, item: Json, url: string, row?: Json): Promise<void> {
    const parameters = [item.parameters, item.get.parameters]
      .flat()
      .filter(Boolean)
      .map((one) => this.#follow(one))
    const exampleOf = ({ example, schema, ...rest }: Json): string => {
      const own = schema ? this.#follow(schema) : rest
      return String(example ?? own.example ?? own.default ?? own.enum?.[0] ?? 1)
    }
    const required = (place: string): [string, string][] =>
      parameters.filter((one) => one.in === place && one.required).map((one) => [one.name, exampleOf(one)])
    const response = await this.#mock.handle(
      new Request(`http://app.test${url}?${new URLSearchParams(required('query'))}`, { headers: required('header') }),
    )
    const body = response?.ok ? await response.json().catch(() => undefined) : undefined
    const answer = this.#follow(item.get.responses?.[200])
    const content = Object.entries<Json>(answer.content ?? {}).find(([type]) => /json|\*/.test(type))?.[1]
    this.#url = url
    const found = this.#walk(body, answer.schema ?? content?.schema, template)
    const collection = template.replace(/\/\{[^/]+\}\/?$|\/$/, '')
    if (row) {
      // A row and the answer to its own path are one record, whatever their schemas are called.
      if (found.length === 1 && keyOf(found[0]?.row) === keyOf(row))
        for (const one of [row, found[0]?.row]) this.#show(collection, url, one)
      return
    }
    this.#rows.set(collection, [
      ...(this.#rows.get(collection) ?? []),
      ...found.slice(0, ROWS_FOLLOWED).map((one) => ({ url, row: one.row })),
    ])
    const hasItems = Object.keys(this.#document.paths).some((path) => path.startsWith(`${collection}/{`))
    if (
      template.includes('{') ||
      !hasItems ||
      found.length < 2 ||
      required('query').some(([name]) => !/version/i.test(name))
    )
      return
    for (const name of [singular(collection.split('/').at(-1) as string), found[0]?.name ?? ''])
      this.#listed.set(
        name,
        new Set([...(this.#listed.get(name) ?? []), ...found.map((one) => String(keyOf(one.row)))]),
      )
  }

  async run(): Promise<Tally> {
    const paths = Object.entries<Json>(this.#document.paths).filter(([, item]) => item.get)
    const served = this.#mock.agreements().map(({ path }) => path.replace(/:\w+/g, '{}'))
    const [first = ''] = paths.map(([path]) => path.replace(/\{[^}]+\}/g, '{}')).sort((a, b) => b.length - a.length)
    const prefix = (served.find((path) => path.endsWith(first)) ?? first).slice(0, -first.length).replaceAll('{}', 'v1')
    for (const [template, item] of paths.sort(
      ([a], [b]) => a.split('{').length - b.split('{').length || a.length - b.length,
    )) {
      const [, collection, name, rest] = /^(.*)\/\{([^}/]+)\}([^{]*)$/.exec(template) ?? []
      if (!name) await this.#get(template, item, prefix + template)
      for (const { url, row } of name ? (this.#rows.get(collection as string) ?? []).slice(0, 4) : []) {
        const named = [
          row[name as string],
          /id$/i.test(name as string) ? undefined : (row.slug ?? row.login ?? row.username),
        ]
        const id = encodeURIComponent(String(named.find((one) => one != null && typeof one !== 'object') ?? keyOf(row)))
        await this.#get(
          template,
          item,
          `${url.replace(/\/$/, '')}/${id}${rest}`,
          /^\/?$/.test(rest as string) ? row : undefined,
        )
      }
    }
    const repeated = [...this.#showings].filter(([, all]) => all.length > 1)
    const differing = repeated.flatMap(([name, all]) => {
      const other = all.find((one) => difference(all[0], one) !== undefined)
      return other
        ? `${name} differs in ${difference(all[0], other)} at ${this.#sources.get(all[0])} and ${this.#sources.get(other)}`
        : []
    })
    const mentions = [...this.#mentions].filter(([, [noun]]) => this.#listed.has(noun))
    const dangling = mentions
      .filter(([, [noun, id]]) => !this.#listed.get(noun)?.has(id))
      .map(([place]) => `${place} is not listed`)
    return {
      ...{ twice: repeated.length, same: repeated.length - differing.length },
      ...{ references: mentions.length, resolved: mentions.length - dangling.length },
      problems: [...differing, ...dangling],
    }
  }
}

export function crawl(file: string, mock: Mock): Promise<Tally> {
  const text = readFileSync(file, 'utf8')
  return new Crawl(file.endsWith('.json') ? JSON.parse(text) : load(text), mock).run()
}
