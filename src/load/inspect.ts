/** Runs the format's checks on loaded entries, and turns each finding's path into a place in a file. */

import { readLoaded } from '../catalogue/catalogue.ts'
import { checkOverlays } from '../catalogue/check-overlay.ts'
import { checkTogether } from '../catalogue/check-together.ts'
import { identify } from '../contract/entries.ts'
import type { Fault } from '../contract/fault.ts'
import { type AgreementModel, placeOf, showPlace, usesStore } from '../contract/model.ts'
import type { Contents } from '../contract/normalise.ts'
import { locate, type Origin, originOf, Refusal } from '../files/origins.ts'
import { type Fields, own } from '../values/json.ts'
import type { Report } from '../values/report.ts'
import { checkDrift } from './openapi/drift.ts'

/** One top-level entry, with what it holds and the errors that it has by itself. */
export interface Inspection extends Contents {
  entry: object
  errors: Fault[]
}

/** Without repeats, and in the order of the files. */
export function distinct(faults: Fault[]): Fault[] {
  const byPlace = new Map(faults.map((fault) => [[fault.file, fault.line, fault.column, fault.message].join(), fault]))
  return [...byPlace.values()].sort(
    (a, b) => String(a.file).localeCompare(String(b.file)) || Number(a.line) - Number(b.line),
  )
}

/** Adds each report to `faults`, at its place in the file of `entry`. */
export function reporter(entry: object, root: string, faults: Fault[], severity: Fault['severity']): Report {
  return (at, message, remedy) => {
    faults.push(new Refusal(locate(entry, at, originOf(entry) as Origin), message, remedy).fault(root, severity))
  }
}

/** Takes paths within an agreement, and reports them as paths within its top-level entry. */
export const reportOn =
  (agreement: AgreementModel, report: Report): Report =>
  (at, message, remedy) =>
    report(placeOf(agreement, at), message, remedy)

/** The object within `entry` from which the agreement was read. */
export const writtenOf = (entry: object, { at }: AgreementModel): Fields => at.reduce<unknown>(own, entry) as Fields

/** Reads each entry once, and keeps the result for as long as the entry is unchanged. */
export class Inspector {
  readonly #root: string
  readonly #inspections = new WeakMap<object, Inspection>()

  constructor(root: string) {
    this.#root = root
  }

  /** `held` has the agreements whose answers must fit a description. */
  inspect(entry: object, held: Set<unknown>): Inspection {
    const known = this.#inspections.get(entry)
    if (known) return known
    const errors: Fault[] = []
    const report = reporter(entry, this.#root, errors, 'error')
    const inspection = { entry, errors, ...readLoaded(entry, report) }
    for (const agreement of inspection.agreements) {
      if (!usesStore(agreement)) checkOverlays(agreement, report)
      if (held.has(writtenOf(entry, agreement))) checkDrift(agreement, report)
    }
    this.#inspections.set(entry, inspection)
    return inspection
  }

  /** The errors of each entry, and those that the entries have together. */
  errors(inspections: Inspection[], refusals: Refusal[]): Fault[] {
    const errors = [
      ...refusals.map((refusal) => refusal.fault(this.#root)),
      ...inspections.flatMap((one) => one.errors),
    ]
    const reportIn = (entry: object): Report => reporter(entry, this.#root, errors, 'error')
    checkTogether(
      inspections.map(({ entry, agreements, stores }) => ({
        agreements: agreements.filter((one) => usesStore(one) || (one.generated && one.request.graphql)),
        stores,
        report: reportIn(entry),
      })),
    )
    const named = new Map(
      inspections.flatMap(({ entry, agreements }) => agreements.flatMap((one) => (one.named ? [[one, entry]] : []))),
    ) as Map<AgreementModel, object>
    identify([...named.keys()], (repeat, first) => {
      const message = `The id "${repeat.id}" is taken${showPlace(first.source)}.`
      reportOn(repeat, reportIn(named.get(repeat) as object))(['id'], message, 'Give each agreement an id of its own.')
    })
    return distinct(errors)
  }
}
