/** Which mock answers in this worker at each moment, and the state that each new one starts with. */
import type { TestInfo, WorkerInfo } from '@playwright/test'
import { checkOptions } from '../mock/options.ts'
import type { Step } from './history.ts'
import { contractsFor, type EntenteOptions, rootOf } from './options.ts'
import { currentTest, isSettingUpFixture, suiteOfHook } from './runner.ts'
import { Scope } from './scope.ts'
import { isSetupProject, saveSteps, stepsOfSetup, takeTurn } from './setup-projects.ts'

/** Steps that hold for each later test whose `titlePath` starts with `suite`. */
interface Inherited {
  suite: string[]
  steps: Step[]
}

export class Scopes {
  readonly #worker: WorkerInfo
  #inherited: Inherited[] = []
  #active?: Scope
  #last?: Scope
  /** For the fixtures that Playwright sets up before ours, such as one that gives `storageState`. */
  #early?: Promise<Scope>
  #turn?: Promise<() => void>

  constructor(worker: WorkerInfo) {
    this.#worker = worker
  }

  /** The one that answers now, if it is open already. */
  get latest(): Scope | undefined {
    return this.#active ?? this.#last
  }

  async current(): Promise<Scope> {
    if (this.#active) return this.#active
    if (this.#last && !this.#early && !isSettingUpFixture()) return this.#last
    return (this.#early ??= this.#create(currentTest(), {}, this.#worker.project.use.baseURL, []))
  }

  async #create(
    info: TestInfo | undefined,
    own: EntenteOptions,
    baseURL: string | undefined,
    more: Step[],
  ): Promise<Scope> {
    // Playwright replaces an option as a whole, and a test that sets scenarios still means the config's contracts.
    const options = { ...(this.#worker.project.use as { entente?: EntenteOptions }).entente, ...own }
    checkOptions(options, ['contracts', 'allow'])
    if (info && isSetupProject(info)) await (this.#turn ??= takeTurn(info))
    this.#inherited = this.#inherited.filter(({ suite }) => suite.every((title, at) => info?.titlePath[at] === title))
    const start = [...(info ? stepsOfSetup(info) : []), ...this.#inherited.flatMap(({ steps }) => steps), ...more]
    const requests = start.flatMap(({ handled }) => handled ?? [])
    const scope = new Scope(await contractsFor(options, rootOf(this.#worker), requests), options, start)
    if (baseURL && URL.canParse(baseURL)) scope.pages.set(new URL(baseURL).origin, new URL(baseURL))
    for (const [origin, page] of this.#last?.pages ?? []) scope.pages.set(origin, page)
    return scope
  }

  async #endTurn(): Promise<void> {
    const turn = this.#turn
    this.#turn = undefined
    ;(await turn)?.()
  }

  async open(info: TestInfo, own: EntenteOptions, baseURL: string | undefined): Promise<Scope> {
    const early = await this.#early?.catch(() => undefined)
    this.#early = undefined
    early?.end()
    try {
      const scope = await this.#create(info, own, baseURL, [...(early?.steps.keys() ?? [])])
      for (const [step, isWorkers] of early?.steps ?? []) scope.earlySteps.set(step, isWorkers)
      for (const problem of early?.problems ?? []) scope.problems.add(problem)
      return (this.#active = scope)
    } catch (error) {
      await this.#endTurn()
      throw error
    }
  }

  /** What a test has done ends with it, unless it is a setup project's. */
  async close(scope: Scope, info: TestInfo, isHook: boolean): Promise<void> {
    this.#active = undefined
    this.#last = scope
    scope.end()
    const all = [...scope.earlySteps, ...scope.steps]
    const stepsBy = (byWorker: boolean): Step[] =>
      all.filter(([, isWorkers]) => isWorkers === byWorker).map(([step]) => step)
    try {
      if (isSetupProject(info)) {
        if (info.status === 'passed' && !scope.problems.size)
          saveSteps(
            info,
            all.map(([step]) => step),
          )
        return
      }
      const [ofWorker, own] = [stepsBy(true), stepsBy(false)]
      if (ofWorker.length) this.#inherited.push({ suite: [], steps: ofWorker })
      if (isHook && own.length) this.#inherited.push({ suite: await suiteOfHook(info), steps: own })
    } finally {
      await this.#endTurn()
    }
  }
}
