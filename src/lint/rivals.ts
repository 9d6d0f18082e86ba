/** What shows only among all agreements: one that can never win, and a switch to no scenario. */

import { BUILT_INS } from '../catalogue/overlay.ts'
import { exampleParam, paramsOf, scoreOf } from '../catalogue/routing/match.ts'
import { buildTree, groupsFor } from '../catalogue/routing/route-tree.ts'
import { type AgreementModel, overlaysOf, showPlace } from '../contract/model.ts'
import { canonical, isFields, own } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import type { Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { lonePlaceholder } from '../values/template/placeholder.ts'

/** Each agreement is held against this many earlier ones of a path, which keeps the work linear. */
const COMPARED = 50
const ANY = '~any~'

/** Whether every value that `narrow` accepts is one that `wide` accepts. */
function covers(wide: unknown, narrow: unknown): boolean {
  if (wide === undefined || canonical(wide) === canonical(narrow)) return true
  if (lonePlaceholder(wide)) return narrow != null && own(narrow, '$is') !== 'optional'
  if (!isFields(wide) || isMatcher(wide) || isMatcher(narrow)) return false
  return Object.keys(wide).every((key) => covers(wide[key], own(narrow, key)))
}

/** A path that the agreement matches, with its examples where it has them. */
function samplePath(agreement: AgreementModel): string {
  return agreement.request.path.text.replace(/:(\w+)/g, (_, key: string) =>
    encodeURIComponent(exampleParam(agreement, key) ?? ANY),
  )
}

function pathCovers(wide: AgreementModel, narrow: AgreementModel): boolean {
  const [widePath, narrowPath] = [wide.request.path, narrow.request.path]
  if (widePath.keys.some((key) => isMatcher(own(wide.request.values, key)))) return false
  if (String(widePath.test) === String(narrowPath.test)) {
    return narrowPath.keys.every((key, at) =>
      [undefined, exampleParam(wide, widePath.keys[at] as string)].includes(exampleParam(narrow, key)),
    )
  }
  if (narrowPath.regex || /[(?*+{]/.test(narrowPath.text) || !widePath.test.test(narrowPath.text.replace(/:\w+/g, ANY)))
    return false
  const sample = samplePath(narrow)
  const [wideParams, narrowParams] = [paramsOf(widePath, sample), paramsOf(narrowPath, sample)]
  return !!wideParams && !!narrowParams && scoreOf(wide, wideParams) >= scoreOf(narrow, narrowParams)
}

function shadows(earlier: AgreementModel, later: AgreementModel): boolean {
  const [wide, narrow] = [earlier.request, later.request]
  return (
    !wide.when &&
    (!wide.graphql || wide.graphql.name === narrow.graphql?.name) &&
    covers(wide.graphql?.variables, narrow.graphql?.variables) &&
    (!wide.host || wide.host === narrow.host) &&
    narrow.methods.every((method) => wide.methods.includes(method)) &&
    (['headers', 'query', 'cookies', 'body'] as const).every((part) => covers(wide[part], narrow[part])) &&
    pathCovers(earlier, later)
  )
}

export function lintRivals(
  all: AgreementModel[],
  { preferQuery }: { preferQuery?: boolean },
  warnOn: (agreement: AgreementModel) => Report,
): void {
  const agreements = all.filter(
    ({ generated, request }) => !generated && !(preferQuery && Object.keys(request.query).length),
  )
  const tree = buildTree(agreements)
  for (const [order, later] of agreements.entries()) {
    const rivals = groupsFor(tree, samplePath(later).replace(/\(.*\)|[?*+]/g, '')).flatMap(({ routes }) =>
      routes.slice(0, COMPARED),
    )
    const earlier = rivals.find((rival) => rival.order < order && shadows(rival.agreement, later))?.agreement
    if (!earlier) continue
    const message = `"${later.id}" can never win: "${earlier.id}"${showPlace(earlier.source)} comes first and matches every request that it does.`
    warnOn(later)(
      ['request'],
      message,
      'Move it above that one, tell their requests apart, or make it a scenario of that one.',
    )
  }

  const known = new Set([...all.flatMap(({ scenarios }) => [...scenarios.keys()]), ...Object.keys(BUILT_INS)])
  for (const agreement of all) {
    for (const [at, overlay] of overlaysOf(agreement)) {
      for (const key of ['activate', 'deactivate'] as const) {
        const unknown = overlay[key]?.find((name) => !known.has(name))
        if (unknown)
          warnOn(agreement)([...at, key], `No agreement has a scenario "${unknown}".`, suggest(unknown, known))
      }
    }
  }
}
