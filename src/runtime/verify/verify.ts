/** `verify` and `verifyResponse` for Node: reading the contracts and sending real requests. */

import { Catalogue } from '../../catalogue/catalogue.ts'
import { showPlace } from '../../contract/model.ts'
import type { Contracts } from '../../contract/types.ts'
import { loadContracts } from '../../load/loader.ts'
import { refuseUnknown } from '../../mock/options.ts'
import { Session } from '../../mock/session.ts'
import type { Difference } from '../../values/difference.ts'
import { showDifference } from '../../values/difference.ts'
import { listOf, show } from '../../values/json.ts'
import { suggest } from '../../values/suggest.ts'
import { skippedResult } from '../../verify/checks/checklist.ts'
import { observed } from '../../verify/compare.ts'
import { compareVariants, variantsOf } from '../../verify/expect.ts'
import { isChosen } from '../../verify/filters.ts'
import { runChecks } from '../../verify/run.ts'
import type { VerifyOptions, VerifyReport } from '../../verify/types.ts'
import { fetchContracts, isUrl, type Remote } from '../server/remote.ts'
import { usageIn } from '../used/file.ts'
import { httpClient } from './http-client.ts'

const OPTIONS: (keyof VerifyOptions)[] = [
  'target',
  'shape',
  'headers',
  'write',
  'timeout',
  'concurrency',
  'setup',
  'tags',
  'ids',
  'methods',
  'paths',
  'used',
  'seed',
  'signal',
  'onResult',
]

async function read(contracts: Contracts, headers?: Record<string, string>): Promise<Remote> {
  if (isUrl(contracts)) return fetchContracts(contracts, headers)
  return { entries: [typeof contracts === 'string' ? await loadContracts(contracts) : contracts], needCode: [] }
}

export function targetProblem(target: unknown): string | undefined {
  const fits = isUrl(target) && URL.canParse(target) && !/[?#]/.test(target)
  return fits
    ? undefined
    : `The target must be the backend's URL with no query, such as http://localhost:8080/api, not ${show(target).replace(/\/\/.*@|\?.*/, '…')}.`
}

/** Sends each agreement's example request to a real backend. `contracts` may be a path or a URL. */
export async function verify(contracts: Contracts, options: VerifyOptions): Promise<VerifyReport> {
  const problem = targetProblem(options?.target)
  if (problem) throw new Error(problem)
  refuseUnknown('verify', options, OPTIONS)
  const { username, password, origin, pathname } = new URL(options.target)
  const basic = username && `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')}`
  const headers = { ...(basic && { authorization: basic }), ...options.headers }
  // A backend may keep its own description behind the sign-in.
  const isBackends = isUrl(contracts) && URL.canParse(contracts) && new URL(contracts).origin === origin
  const { entries, needCode } = await read(contracts, isBackends && Object.keys(headers).length ? headers : undefined)
  const session = new Session(Catalogue.read(entries), { seed: options.seed })
  const ids = [...session.catalogue.all.map(({ id }) => id), ...needCode.map(({ id }) => id)]
  for (const id of listOf(options.write))
    if (id !== 'all' && !ids.includes(id))
      throw new Error(`--write names no agreement: ${show(id)}. ${suggest(id, ids)}`)
  const unrunnable = needCode
    .filter((agreement) => isChosen(agreement, options))
    .map((agreement) => skippedResult(agreement, 'It needs a function, and a URL gives only data.'))
  const target = origin + pathname.replace(/\/$/, '')
  return runChecks(
    session,
    { ...options, headers, target },
    httpClient(options.timeout ?? 10_000),
    unrunnable,
    usageIn(options.used),
  )
}

export interface ResponseCheck {
  ok: boolean
  differences: Difference[]
  /** The differences as text, with the agreement's file and line. Empty when there are none. */
  message: string
}

/** Holds a response that a test already has against one agreement. The response stays unread. */
export async function verifyResponse(
  contracts: Contracts,
  id: string,
  response: Response,
  options: { shape?: boolean; scenario?: string } = {},
): Promise<ResponseCheck> {
  refuseUnknown('verifyResponse', options, ['shape', 'scenario'])
  const agreement = Catalogue.read((await read(contracts)).entries).agreement(id)
  const scenario = options.scenario === undefined ? undefined : agreement.scenarios.get(options.scenario)
  if (options.scenario !== undefined && !scenario) {
    throw new Error(
      `"${id}" has no scenario "${options.scenario}". ${suggest(options.scenario, agreement.scenarios.keys())}`,
    )
  }
  if (agreement.respond && !scenario)
    throw new Error(`"${id}" answers with a function, which needs a request. Use verify().`)
  const actual = observed(response.status, [...response.headers], new Uint8Array(await response.clone().arrayBuffer()))
  const differences = compareVariants(agreement, variantsOf(agreement, scenario), actual, {
    mode: options.shape ? 'shape' : 'exact',
  })
  const lines = [`The response does not fit "${id}"${showPlace(agreement.source)}:`, ...differences.map(showDifference)]
  return { ok: !differences.length, differences, message: differences.length ? lines.join('\n  ') : '' }
}
