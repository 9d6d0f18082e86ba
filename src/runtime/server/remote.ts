import { entriesOf } from '../../contract/entries.ts'
import { ContractError, type Fault } from '../../contract/fault.ts'
import type { AgreementModel } from '../../contract/model.ts'
import { normalise } from '../../contract/normalise.ts'
import { isYamlFile, parseData } from '../../files/data.ts'
import { isScriptFile } from '../../files/disk.ts'
import { locate, type Origin, originOf, Refusal } from '../../files/origins.ts'
import { decode } from '../../files/text.ts'
import { readLimited, TOO_LARGE } from '../../http/exchange.ts'
import { isDescription } from '../../load/openapi/description.ts'
import { isFields, own } from '../../values/json.ts'
import { limits } from '../../values/limits.ts'
import type { Report } from '../../values/report.ts'
import { messageOf } from '../../values/thrown.ts'
import { byMark, refuseFileRefs, withoutFiles } from './data-only.ts'

const TIMEOUT_MS = 30_000

export const isUrl = (contracts: unknown): contracts is `http${string}` =>
  typeof contracts === 'string' && /^https?:\/\//i.test(contracts)

export interface Remote {
  entries: unknown[]
  /** The agreements whose functions stayed behind. */
  needCode: AgreementModel[]
}

async function download(
  url: URL,
  name: string,
  headers?: Record<string, string>,
): Promise<{ bytes: Uint8Array; type: string }> {
  const refuse = (why: string): Error => new Error(`The contracts at ${name} could not be read: ${why}.`)
  if (isScriptFile(url.pathname)) throw refuse('nothing fetched is run, so name a JSON, JSON5 or YAML file')
  const response = await fetch(url, {
    headers,
    redirect: headers ? 'error' : 'follow',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error) => {
    throw refuse(messageOf(error.cause ?? error).replace(url.href, name))
  })
  const type = response.headers.get('content-type') ?? ''
  if (!response.ok) throw refuse(`the server answered ${response.status}`)
  if (/html/.test(type)) throw refuse('the server sent HTML, and no data file')
  const bytes = response.body ? await readLimited(response.body) : new Uint8Array()
  if (bytes === TOO_LARGE) throw refuse(`it is larger than ${limits.requestBytes / 2 ** 20} MB`)
  return { bytes, type }
}

/** A request with `headers` follows no redirect, since they may be credentials. */
export async function fetchContracts(href: string, headers?: Record<string, string>): Promise<Remote> {
  const url = new URL(href)
  // Without the query, which may hold a token.
  const name = url.origin + url.pathname
  const { bytes, type } = await download(url, name, headers)
  const faultOf = (refusal: Refusal): Fault => ({ ...refusal.fault(''), file: name })
  try {
    const document = decode(name, bytes)
    const isYaml =
      isYamlFile(url.pathname) ||
      /yaml/.test(type) ||
      (!/json5?$/i.test(url.pathname) && !/^\s*[[{/]/.test(document.text))
    const { value, origin } = parseData(document, isYaml)
    if (isDescription(value)) {
      const { expandStandalone } = await import('../../load/openapi/standalone.ts')
      return { entries: expandStandalone(value, origin), needCode: [] }
    }
    const entries = entriesOf(value)
    const faults: Fault[] = []
    for (const entry of entries) {
      const top: Origin = originOf(entry) ?? origin
      const report: Report = (at, message, remedy, detail) => {
        const fault = { ...faultOf(new Refusal(locate(entry, at, top), message, remedy)), ...detail }
        faults.push(withoutFiles('contracts from a URL cannot name files')(fault))
      }
      normalise(entry, report)
      refuseFileRefs(entry, report)
      if (isFields(entry) && typeof own(entry.$source, 'file') !== 'string')
        entry.$source = { file: name, ...document.position(top.spot.offset) }
    }
    if (faults.length) throw new ContractError(faults)
    return { entries: byMark(entries, false), needCode: normalise(byMark(entries, true), () => {}) }
  } catch (error) {
    throw error instanceof Refusal ? new ContractError([faultOf(error)]) : error
  }
}
