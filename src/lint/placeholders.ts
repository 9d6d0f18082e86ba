/** Finds placeholders that nothing fills, and operations that do not exist. */

import { boundNames } from '../contract/bound-names.ts'
import type { AgreementModel, MessageModel, OverlayModel } from '../contract/model.ts'
import { overlaysOf } from '../contract/model.ts'
import { own } from '../values/json.ts'
import type { Report } from '../values/report.ts'
import { closest, suggest } from '../values/suggest.ts'
import { OPERATIONS } from '../values/template/operations.ts'
import { lookUp, stepsOf } from '../values/template/placeholder.ts'
import { placeholdersIn } from '../values/template/search.ts'

const withoutSchema = ({ data, id, event }: MessageModel): object => ({ data, id, event })

/** The parts of an overlay in which placeholders are filled. */
export function templatesOf({ status, headers, body, patch, notify, messages, replies }: OverlayModel): object {
  return {
    status,
    headers,
    body,
    patch,
    notify,
    messages: messages?.map(withoutSchema),
    replies: replies?.map((one) => ({ messages: one.messages.map(withoutSchema) })),
  }
}

/** `others` are the names that something other than the request binds. */
export function lintPlaceholders(agreement: AgreementModel, warn: Report, others: string[] = []): void {
  const { request, response } = agreement
  const bound = new Set([...boundNames(agreement), ...others])

  for (const [at, overlay] of overlaysOf(agreement)) {
    const values = { ...request.values, ...response.values, ...overlay.values }
    const funcs = overlay.funcs ?? response.funcs
    const isFilled = (name: string): boolean => {
      const steps = stepsOf(name)
      const indexes = steps.filter((step) => step.startsWith('[:')).map((step) => step.slice(2, -1))
      const has = (root = ''): boolean => bound.has(root) || own(values, root) !== undefined
      if (lookUp(values, name) !== undefined || (bound.has(steps[0] as string) && indexes.every(has))) return true
      return (
        has(steps[0]) &&
        indexes.every(has) &&
        (indexes.length > 0 || JSON.stringify(own(values, steps[0] as string)).includes('"$is"'))
      )
    }
    const { replies } = overlay
    for (const { text, operation, names, path } of placeholdersIn(templatesOf(overlay))) {
      const on =
        path[0] === 'replies'
          ? placeholdersIn(replies?.[path[1] as number]?.on).flatMap((one) => one.names.flatMap(stepsOf))
          : []
      const [unfilled] = names.filter((name) => !isFilled(name) && !on.includes(stepsOf(name)[0] as string))
      const operations = [...Object.keys(OPERATIONS), ...Object.keys(funcs ?? {})]
      if (operation && !operations.includes(operation)) {
        // Text such as {color:red} is most likely no placeholder at all.
        if (!unfilled || closest(operation, operations))
          warn([...at, ...path], `${text} names no operation.`, suggest(operation, operations))
      } else if (unfilled !== undefined && (!operation || operation === 'parseInt')) {
        const [root = ''] = stepsOf(unfilled)
        const nearRoot = bound.has(root) ? undefined : closest(root, others)
        const near =
          closest(
            unfilled,
            [...bound, ...Object.keys(values)].filter((name) => !others.includes(name)),
          ) ??
          (nearRoot && unfilled.replace(root, nearRoot))
        const remedy = near
          ? `Did you mean {${operation}:${near}}?`
          : `Bind "${unfilled}" in the request, or give it in response.values.`
        warn([...at, ...path], `Nothing fills the placeholder ${text}, so it is sent as written.`, remedy)
      }
    }
  }
}
