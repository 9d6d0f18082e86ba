import { readFileSync } from 'node:fs'
import type { FullConfig, Reporter, TestCase, TestResult } from '@playwright/test/reporter'
import { showPlace } from '../contract/model.ts'
import { USAGE, type Usage } from './usage.ts'

/** Lists the agreements and scenarios that no test used. */
export default class UnusedReporter implements Reporter {
  readonly #all = new Map<string, NonNullable<Usage['all']>>()
  readonly #used = new Set<string>()
  #isShard = false

  printsToStdio(): boolean {
    return false
  }

  onBegin(config: FullConfig): void {
    this.#isShard = !!config.shard
  }

  onTestEnd(_: TestCase, { attachments }: TestResult): void {
    for (const { name, body, path } of attachments) {
      if (name !== USAGE) continue
      const { contracts, all, used }: Usage = JSON.parse(String(body ?? readFileSync(path as string)))
      if (all) this.#all.set(contracts, all)
      for (const [id, names] of used)
        for (const name of [null, ...names]) this.#used.add(JSON.stringify([contracts, id, name]))
    }
  }

  onEnd(): void {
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
