/** The assertion `toHaveBeenRequested`, for the `expect` of Playwright and of Vitest. */

import type { RequestFilter } from '../catalogue/routing/filter.ts'
import { unlike } from '../catalogue/routing/filter.ts'
import type { AgreementId } from '../contract/registry.ts'
import { hasFormBody } from '../http/request.ts'
import type { Difference } from '../values/difference.ts'
import { showDifference } from '../values/difference.ts'
import { isFields, mapFields, own } from '../values/json.ts'
import { compile } from '../values/template/compile.ts'
import { requestScope } from '../values/template/scope.ts'
import { refuseUnknown } from './options.ts'
import type { Call, Mock } from './types.ts'

export interface Requested extends RequestFilter {
  /** Exactly so many. By default at least one. */
  times?: number
  timeout?: number
}

/** What it needs of the `this` that `expect` gives a matcher. */
export interface MatcherState {
  isNot: boolean
  timeout: number
  utils: {
    printExpected(value: unknown): string
    matcherHint(name: string, received: string, expected: string, options: { isNot: boolean }): string
  }
}

export interface Verdict {
  name: string
  pass: boolean
  message(): string
}

/** A test may replace the global ones with a fake clock. */
const { setTimeout, clearTimeout } = globalThis
const now = performance.now.bind(performance)

const KEYS = ['params', 'query', 'headers', 'cookies', 'body', 'variables', 'times', 'timeout']
const SHOWN = 5

/** Drops each `expect.any(…)` and the like that accepts its value. One that does not leaves its name. */
function settled(expected: unknown, actual: unknown): unknown {
  const asymmetric = expected as
    | { asymmetricMatch?(value: unknown): boolean; toAsymmetricMatcher?(): string }
    | undefined
  if (asymmetric?.asymmetricMatch)
    return asymmetric.asymmetricMatch(actual) ? '{:accepted}' : `<${asymmetric.toAsymmetricMatcher?.() ?? asymmetric}>`
  if (Array.isArray(expected)) return expected.map((item, at) => settled(item, own(actual, at)))
  return isFields(expected) && !('toJSON' in expected)
    ? mapFields(expected, (item, key) => settled(item, own(actual, key)))
    : expected
}

/** Fields that the filter leaves out do not count. In JSON, 2 and "2" differ. */
function differencesOf(filter: RequestFilter, { request }: Call): Difference[] {
  const { body, variables, ...rest } = settled(filter, request) as RequestFilter
  const scope = requestScope(request)
  return [
    ...unlike(rest, request),
    ...compile(body).check(request.body, ['body'], { mode: 'exact', scope, text: hasFormBody(request) }),
    ...compile(variables).check(request.variables, ['variables'], { mode: 'exact', scope }),
  ]
}

/** Resolves at the next change of the journal, or when the time is up. */
function nextCall(mock: Mock, ms: number): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      for (const stop of stops) stop()
      clearTimeout(timer)
      resolve()
    }
    const stops = [mock.on('entente:call', done), mock.on('entente:change', done)]
    const timer = setTimeout(done, ms)
  })
}

export async function toHaveBeenRequested(
  this: MatcherState,
  mock: Mock,
  id: AgreementId,
  wanted: Requested = {},
): Promise<Verdict> {
  refuseUnknown('toHaveBeenRequested', wanted, KEYS)
  const { times, timeout = this.timeout, ...filter } = wanted
  const filters = Object.keys(filter).length > 0
  const count = (): number => {
    const calls = mock.calls(id)
    return filters
      ? calls.filter((call) => !differencesOf(filter, call).length).length
      : Number(own(mock.counts().byAgreement, id) ?? 0)
  }
  const holds = (): boolean => (times === undefined ? count() > 0 : count() === times)
  const deadline = timeout ? now() + timeout : Infinity
  while (holds() === this.isNot && now() < deadline) await nextCall(mock, Math.min(1000, deadline - now()))

  const lines = (): string[] => {
    const calls = mock.calls(id).slice(-SHOWN)
    const misses = mock.calls().flatMap(({ miss }) => (miss?.nearest?.id === id ? [miss.message] : []))
    return [
      `Expected: "${id}" ${this.isNot ? 'not ' : ''}to be requested ${times === undefined ? 'at least once' : `${times} time${times === 1 ? '' : 's'}`}${filters ? ` with ${this.utils.printExpected(filter)}` : ''}`,
      `Received: ${count()} such request${count() === 1 ? '' : 's'}${timeout ? ` within ${timeout} ms` : ''}`,
      ...(calls.length ? ['', 'Its latest requests:'] : []),
      ...calls.flatMap((call) => [
        `  ${call.request.method} ${call.request.url}`,
        ...differencesOf(filter, call)
          .slice(0, 20)
          .map((found) => `    ${showDifference(found)}`),
      ]),
      ...misses.slice(-SHOWN).flatMap((message) => ['', message]),
    ]
  }
  const hint = this.utils.matcherHint('toHaveBeenRequested', 'mock', 'id', { isNot: this.isNot })
  const message = `${hint}\n\n${holds() === this.isNot ? lines().join('\n') : ''}`
  return { name: 'toHaveBeenRequested', pass: holds(), message: () => message }
}
