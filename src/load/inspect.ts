/** Runs the format's checks on loaded entries, and turns each finding's path into a place in a file. */

import { readLoaded } from '../catalogue/catalogue.ts'
import { checkOverlays } from '../catalogue/check-overlay.ts'
import { checkTogether } from '../catalogue/check-together.ts'
import { StoreIndex } from '../catalogue/store-index.ts'
import { identify } from '../contract/entries.ts'
import type { Fault } from '../contract/fault.ts'
import { type AgreementModel, placeOf, showPlace, usesStore } from '../contract/model.ts'
import type { Contents } from '../contract/normalise.ts'
import { lintAnswers } from '../lint/answers.ts'
import { lintKeys } from '../lint/keys.ts'
import { lintLongIntegers } from '../lint/long-integers.ts'
import { lintPlaceholders } from '../lint/placeholders.ts'
import { lintRivals } from '../lint/rivals.ts'
import { lintStores } from '../lint/stores.ts'
import { own } from '../values/json.ts'

import type { Report } from '../values/report.ts'
import { checkDrift } from './openapi/drift.ts'
import { expansions } from './openapi/entry.ts'
import { locate, type Origin, originOf, Refusal } from './origins.ts'

interface Inspection extends Contents {
  errors: Fault[]
  findings?: Fault[]
}

function distinct(faults: Fault[]): Fault[] {
  const byPlace = new Map(faults.map((fault) => [[fault.file, fault.line, fault.column, fault.message].join(), fault]))
  return [...byPlace.values()].sort(
    (a, b) => String(a.file).localeCompare(String(b.file)) || Number(a.line) - Number(b.line),
  )
}

export class Inspector {
  readonly #root: string
  readonly #inspections = new WeakMap<object, Inspection>()
  readonly #entries = new WeakMap<AgreementModel, object>()

  constructor(root: string) {
    this.#root = root
  }

  #reporter(entry: object, faults: Fault[], severity: Fault['severity']): Report {
    return (at, message, remedy) => {
      faults.push(
        new Refusal(locate(entry, at, originOf(entry) as Origin), message, remedy).fault(this.#root, severity),
      )
    }
  }

  #inspect(entry: object): Inspection {
    let known = this.#inspections.get(entry)
    if (!known) {
      const errors: Fault[] = []
      const report = this.#reporter(entry, errors, 'error')
      known = { errors, ...readLoaded(entry, report) }
      for (const agreement of known.agreements) {
        this.#entries.set(agreement, entry)
        if (!usesStore(agreement)) checkOverlays(agreement, report)
        checkDrift(entry, agreement, report)
      }
      this.#inspections.set(entry, known)
    }
    return known
  }

  #reportOn(agreement: AgreementModel, faults: Fault[], severity: Fault['severity']): Report {
    const report = this.#reporter(this.#entries.get(agreement) as object, faults, severity)
    return (at, message, remedy) => report(placeOf(agreement, at), message, remedy)
  }

  errors(entries: object[], refusals: Refusal[]): Fault[] {
    const inspections = entries.map((entry) => this.#inspect(entry))
    const errors = [
      ...refusals.map((refusal) => refusal.fault(this.#root)),
      ...inspections.flatMap((one) => one.errors),
    ]
    checkTogether(
      entries.map((entry) => {
        const { agreements, stores } = this.#inspect(entry)
        return { agreements: agreements.filter(usesStore), stores, report: this.#reporter(entry, errors, 'error') }
      }),
    )
    const named = inspections.flatMap(({ agreements }) => agreements.filter((agreement) => agreement.named))
    identify(named, (repeat, first) => {
      const message = `The id "${repeat.id}" is taken${showPlace(first.source)}.`
      this.#reportOn(repeat, errors, 'error')(['id'], message, 'Give each agreement an id of its own.')
    })
    return distinct(errors)
  }

  agreementsOf(entry: object): AgreementModel[] {
    return this.#inspect(entry).agreements
  }

  count(entries: object[]): number {
    return entries.reduce((sum, entry) => sum + this.#inspect(entry).agreements.length, 0)
  }

  /** What lint finds in one entry by itself. It is kept for as long as the entry is. */
  findingsIn(entry: object): Fault[] {
    const inspection = this.#inspect(entry)
    if (inspection.findings) return inspection.findings
    const found: Fault[] = []
    lintKeys(entry, this.#reporter(entry, found, 'warning'))
    if (!inspection.errors.length) lintLongIntegers(entry, this.#reporter(entry, found, 'warning'))
    for (const agreement of inspection.errors.length ? [] : inspection.agreements) {
      const warn = this.#reportOn(agreement, found, 'warning')
      if (!usesStore(agreement)) lintPlaceholders(agreement, warn)
      // A description may have a schema that no value fits, and it is often someone else's to mend.
      const written = agreement.at.reduce<unknown>(own, entry) as object
      lintAnswers(agreement, warn, expansions.has(written) ? warn : this.#reportOn(agreement, found, 'error'))
    }
    return (inspection.findings = found)
  }

  /** Warnings, and as errors the answers that would fail or break their own schema. */
  lint(entries: object[], options: { preferQuery?: boolean } = {}): Fault[] {
    const sound = entries.filter((entry) => !this.#inspect(entry).errors.length)
    const findings = entries.flatMap((entry) => this.findingsIn(entry))
    const index = new StoreIndex(entries.flatMap((entry) => this.#inspect(entry).stores))
    for (const entry of sound) {
      const [fail, warn] = [this.#reporter(entry, findings, 'error'), this.#reporter(entry, findings, 'warning')]
      lintStores(this.#inspect(entry), index, fail, warn)
    }
    const written = sound.flatMap((entry) => this.#inspect(entry).agreements)
    // With the ids that the mock gives them, as in "GET /a #2".
    const agreements = identify(written)
    for (const [at, agreement] of agreements.entries())
      this.#entries.set(agreement, this.#entries.get(written[at] as AgreementModel) as object)
    lintRivals(agreements, options, (agreement) => this.#reportOn(agreement, findings, 'warning'))
    return distinct(findings)
  }
}
