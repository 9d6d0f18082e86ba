import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import type { FullConfig, FullResult, Reporter, Suite, TestCase, TestResult } from '@playwright/test/reporter'
import { showPlace } from '../contract/model.ts'
import { writeUsed } from '../runtime/used/file.ts'
import type { Used } from '../surface/used.ts'
import { parseJson } from '../values/json.ts'
import { USAGE, type Usage } from './usage.ts'

/** The flags of `playwright test` that leave no test out. */
const SWITCHES = /^--(headed|quiet|fully-parallel|forbid-only|fail-on-flaky-tests|ignore-snapshots)$/
const WITH_VALUE =
  /^(-[cj]|--(config|workers|reporter|retries|timeout|global-timeout|trace|output|repeat-each|tsconfig))$/

/** Playwright does not tell a reporter which tests its command has left out, so the command and the files must. */
function isFiltered(suite: Suite): boolean {
  const [command, ...args] = process.argv.slice(2)
  const keepsAll = (arg: string, at: number): boolean =>
    SWITCHES.test(arg) || WITH_VALUE.test(arg.replace(/=.*/, '')) || WITH_VALUE.test(args[at - 1] ?? '')
  const files = new Set(suite.allTests().map(({ location }) => location.file))
  return (
    command !== 'test' ||
    !args.every(keepsAll) ||
    [...files].some((file) => /\.only\(/.test(readFileSync(file, 'utf8')))
  )
}

/** Lists the agreements and scenarios that no test used. With the option `used`, it writes what the tests sent to that file. */
export default class UnusedReporter implements Reporter {
  readonly #all = new Map<string | undefined, NonNullable<Usage['all']>>()
  readonly #used = new Set<string>()
  readonly #sent: Used[] = []
  #file?: string
  #isShard = false
  #isWhole = false

  constructor({ used }: { used?: string } = {}) {
    this.#file = used
  }

  printsToStdio(): boolean {
    return false
  }

  onBegin(config: FullConfig, suite: Suite): void {
    this.#isShard = !!config.shard
    this.#file &&= resolve(config.configFile ? dirname(config.configFile) : '.', this.#file)
    this.#isWhole = !!this.#file && !config.shard && !isFiltered(suite)
  }

  onTestEnd(_: TestCase, { attachments }: TestResult): void {
    for (const { name, body, path } of attachments) {
      if (name !== USAGE) continue
      const { contracts, all, used, sent = {} } = parseJson(String(body ?? readFileSync(path as string))) as Usage
      if (this.#file) this.#sent.push(sent)
      if (all) this.#all.set(contracts, all)
      for (const [id, names] of used)
        for (const name of [null, ...names]) this.#used.add(JSON.stringify([contracts, id, name]))
    }
  }

  async onEnd({ status }: FullResult): Promise<void> {
    if (this.#file && this.#sent.length) await writeUsed(this.#file, this.#sent, this.#isWhole && status === 'passed')
    for (const [contracts, all] of this.#all) {
      const isUsed = (id: string, name: string | null): boolean => this.#used.has(JSON.stringify([contracts, id, name]))
      const agreements = all.filter(({ id }) => !isUsed(id, null)).map(({ id, source }) => id + showPlace(source))
      const scenarios = all.flatMap(({ id, source, scenarios }) =>
        scenarios.filter((name) => !isUsed(id, name)).map((name) => `${name} of ${id}${showPlace(source)}`),
      )
      const total = all.flatMap((one) => one.scenarios).length
      const section = (title: string, lines: string[]): string[] =>
        lines.length ? [`  ${title}:`, ...lines.map((line) => `    ${line}`)] : []
      const lines = [
        `\nEntente: the tests${this.#isShard ? ' of this shard' : ''} used ${all.length - agreements.length} of ${all.length} agreements and ${total - scenarios.length} of ${total} scenarios in ${contracts}.`,
        ...section('Unused agreements', agreements),
        ...section('Unused scenarios', scenarios),
      ]
      console.log(lines.join('\n'))
    }
  }
}
