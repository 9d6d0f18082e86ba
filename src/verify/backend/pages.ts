/** Reads the pages of a list. */
import { type Fields, isText } from '../../values/json.ts'
import { type Setting, settingOf } from '../api/list.ts'
import type { Operation } from '../api/operation.ts'
import { nameOf, type Place } from '../api/places.ts'
import { succeeded } from './client.ts'
import type { Exchange, Plan, Requester } from './exchange.ts'
import { isSameRecord } from './ledger.ts'

export interface Page {
  exchange: Exchange
  /** Undefined when the backend has refused the request, or has sent no list. */
  records?: Fields[]
  total?: number
}

export type Settings = Partial<Record<Setting, unknown>>

/** Large enough for most lists, and small enough for most backends' own limit. */
const WIDE = 50
const MOST_PAGES = 3

/** The lists that have refused a long page. */
const narrow = new WeakSet<Operation>()

export class Pages {
  readonly operation: Operation
  readonly #backend: Requester
  readonly #plan: Plan

  constructor(backend: Requester, operation: Operation, plan: Plan = {}) {
    this.operation = operation
    this.#backend = backend
    this.#plan = plan
  }

  /** How the list is paged, if it is. */
  get turner(): 'page' | 'offset' | 'after' | undefined {
    return (['page', 'offset', 'after'] as const).find((name) => settingOf(this.operation, name))
  }

  get firstPage(): number {
    return this.operation.step?.firstPage ?? 1
  }

  /** The nearest size that the operation lets a request ask for. */
  size(wanted: number): number | undefined {
    const place = settingOf(this.operation, 'limit')
    const schema = place && this.operation.parameter(nameOf(place))
    const offered = schema?.choices?.map(Number).toSorted((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0]
    const [least, most] = [Number(schema?.keyword('minimum') ?? 1), Number(schema?.keyword('maximum') ?? Infinity)]
    return place && (offered ?? Math.max(least, Math.min(most, wanted)))
  }

  async get(settings: Settings = {}, more: [Place, unknown][] = []): Promise<Page> {
    const { operation } = this
    const places = Object.entries(settings).flatMap(([name, value]): [Place, unknown][] => {
      const place = settingOf(operation, name as Setting)
      return place && value !== undefined ? [[place, value]] : []
    })
    return pageOf(await this.#backend.perform(operation, { ...this.#plan, places: [...places, ...more] }))
  }

  /** The first page, as long as it may be. */
  wide(settings: Settings = {}, more: [Place, unknown][] = []): Promise<Page> {
    return this.get({ limit: narrow.has(this.operation) ? undefined : this.size(WIDE), ...settings }, more)
  }

  /** From now on, a wide page has the size that the backend gives it. */
  keepNarrow(): void {
    narrow.add(this.operation)
  }

  /** What asks for the page after `last`, which is the one with this index and ends after `count` records. */
  after(last: Page, index: number, count: number): Settings | undefined {
    const { turner, operation } = this
    if (turner === 'page') return { page: this.firstPage + index + 1 }
    if (turner === 'offset') return { offset: count }
    const place = settingOf(operation, 'after')
    const next = operation.layout.paging('next', last.exchange.actual)?.value
    if (!place || next == null || next === '') return undefined
    const inUrl =
      isText(next) && /^(https?:|[/?]).*=/.test(next) && new URL(next, 'http://host').searchParams.get(nameOf(place))
    return { after: inUrl || next }
  }

  /** Reads on until a record meets `stop`. `isWhole` says that it has seen the end of the list. */
  async scan(
    stop: (record: Fields) => boolean = () => false,
  ): Promise<{ pages: Page[]; records: Fields[]; isWhole: boolean }> {
    const { model } = this.operation
    const pages: Page[] = []
    const records: Fields[] = []
    for (let settings: Settings | undefined = {}; settings && pages.length < MOST_PAGES; ) {
      const page: Page = await this.wide(settings)
      pages.push(page)
      const [first] = page.records ?? []
      const isRepeat = !!first && !!model && records.some((one) => isSameRecord(model, one, first))
      if (!page.records || isRepeat) break
      records.push(...page.records)
      const isShort =
        pages.length > 1
          ? page.records.length < (pages[0]?.records?.length ?? 0)
          : page.records.length < Math.min(5, this.size(WIDE) ?? 5)
      const isPaged = !!this.turner || !!settingOf(this.operation, 'limit') || this.operation.step?.limit !== undefined
      const isWhole = page.total === undefined ? !first || isShort || !isPaged : records.length >= page.total || !first
      if (isWhole || page.records.some(stop)) return { pages, records, isWhole }
      settings = this.after(page, pages.length - 1, records.length)
      if (!settings && this.turner) return { pages, records, isWhole: page.total === undefined }
      // A new record is at one end of a list, so the last page comes before the middle ones.
      const size = pages[0]?.records?.length ?? 1
      if (pages.length === MOST_PAGES - 1 && page.total && page.total > MOST_PAGES * size && this.turner !== 'after') {
        const index = Math.ceil(page.total / size) - 2
        settings = this.after(page, index, page.total - size)
      }
    }
    return { pages, records, isWhole: false }
  }
}

export function pageOf(exchange: Exchange): Page {
  const { operation, actual } = exchange
  if (!succeeded(actual)) return { exchange }
  const total = operation.layout.paging('total', actual)?.value
  return {
    exchange,
    records: operation.layout.recordsIn(actual),
    total: /^\d+$/.test(String(total)) ? Number(total) : undefined,
  }
}
