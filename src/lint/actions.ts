/** Finds mistakes in an action and a sign-in: unknown fields, placeholders that nothing binds, and a password in sight. */
import { type BoundRecord, boundRecords, otherBindings } from '../catalogue/bindings.ts'
import { REQUEST_PARTS } from '../contract/action.ts'
import { boundNames } from '../contract/bound-names.ts'
import { type AgreementModel, overlaysOf } from '../contract/model.ts'
import { allPlaceholders } from '../records/query/inputs.ts'
import { isPlural, type Step, whereOf } from '../records/steps/step.ts'
import { wordsOf } from '../values/believable/field.ts'
import { below, type Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { stepsOf } from '../values/template/placeholder.ts'
import { placeholdersIn } from '../values/template/search.ts'
import { conditionNames, type Finding, itemsAt, lintFields, sortNames, unknownField } from './field-names.ts'
import { lintPlaceholders, templatesOf } from './placeholders.ts'
import { lintValues } from './store-values.ts'

/** What is wrong with the steps after a placeholder's first. */
function unknownPart(
  agreement: AgreementModel,
  bound: Map<string, BoundRecord>,
  name: string,
  isAnswer: boolean,
): Finding | undefined {
  const [root = '', ...rest] = stepsOf(name)
  const { keys } = agreement.request.path
  if (!rest.length || name.includes('[')) return undefined
  if (root === 'params' && !boundNames(agreement).includes(rest[0] as string))
    return [
      `The path has no parameter "${rest[0]}".`,
      keys.length ? suggest(rest[0], keys) : 'Add it to the path, or write a "where".',
    ]
  const { model, step } = bound.get(root) ?? {}
  return step && isPlural(step) ? undefined : unknownField(model, rest.join('.'), isAnswer)
}

/** Lints the templates of an `allow` or of a step, which see what the `count` steps before have bound. */
function lintInputs(agreement: AgreementModel, written: object, count: number, fail: Report): void {
  const { request, response, action = [] } = agreement
  const bound = boundRecords(agreement, count)
  const others = otherBindings({ ...agreement, action: action.slice(0, count) })
  const values = Object.keys({ ...request.values, ...response.values, ...others })
  const roots = [...REQUEST_PARTS, 'user', ...bound.keys(), ...boundNames(agreement), ...values]
  for (const { text, operation, names, path } of allPlaceholders(written)) {
    if (/^(random|unixtime)/.test(operation)) continue
    const name = names[0] as string
    const [root = ''] = stepsOf(name)
    const isLater = action.slice(count).some(({ as }) => as === root)
    const finding: Finding | undefined = roots.includes(root)
      ? unknownPart(agreement, bound, name, false)
      : [
          `Nothing fills the placeholder ${text}.`,
          isLater ? `Move the step with as: ${root} before this one.` : suggest(root, roots),
        ]
    if (finding) fail(path, ...finding)
  }
}

/** A step that compares a password with what the request sends is a sign-in. */
function lintPassword({ auth, models }: AgreementModel, step: Step, warn: Report): void {
  const model = models?.get(step.store)
  if (!model || step.verb !== 'read' || (auth && models?.get(auth.store) !== model)) return
  for (const [name, at] of [...conditionNames(step.where, 'where'), ...conditionNames(step.allow, 'allow')]) {
    if (!/\b(pass(word|phrase|code|wd)?|pwd?|pin|secret)\b/.test(wordsOf(name)) || model.isHidden(name)) continue
    const message = `The field "${name}" of "${model.name}" is not hidden, so each answer with a user sends it.`
    warn(at, message, `Add hidden: [${name}] to the store.`)
  }
}

function lintStep(
  agreement: AgreementModel,
  step: Step,
  index: number,
  roots: string[],
  fail: Report,
  warn: Report,
): void {
  const model = agreement.models?.get(step.store)
  const names = [
    ...(['where', 'allow', 'set'] as const).flatMap((key) => conditionNames(step[key], key)),
    ...(['only', 'omit', 'distinct'] as const).flatMap((key) => itemsAt(step[key], key)),
    ...itemsAt(step.search?.in, 'search', 'in'),
    ...sortNames(step.sort, 'sort'),
  ]
  lintFields(model, names, fail)
  const { store: _, at: __, ...keys } = step
  lintInputs(agreement, { ...keys, where: whereOf(step, model?.key ?? 'id') }, index, fail)
  for (const key of ['where', 'allow', 'set'] as const) lintValues(model, step[key], [key], roots, warn)
  lintPassword(agreement, step, warn)
}

/** The agreement has been linked to its models. The reports take paths within it. */
export function lintAction(agreement: AgreementModel, fail: Report, warn: Report): void {
  const { action = [], auth, models, generated } = agreement
  const bound = boundRecords(agreement)
  const roots = [...REQUEST_PARTS, 'user', ...bound.keys(), ...Object.keys(otherBindings(agreement))]
  // The scenarios beside a resource serve all its operations, so a placeholder may be meant for only some.
  lintPlaceholders(agreement, action.length && !generated ? fail : warn, roots)
  if (auth?.allow) {
    lintFields(models?.get(auth.store), conditionNames(auth.allow, 'auth', 'allow'), fail)
    lintValues(models?.get(auth.store), auth.allow, ['auth', 'allow'], roots, warn)
    lintInputs(agreement, { auth: { allow: auth.allow } }, 0, fail)
  }
  for (const [index, step] of action.entries())
    lintStep(agreement, step, index, roots, below(fail, ...step.at), below(warn, ...step.at))
  for (const [at, overlay] of overlaysOf(agreement)) {
    for (const { names, path } of placeholdersIn(templatesOf(overlay))) {
      const finding = unknownPart(agreement, bound, names[0] as string, true)
      if (finding) (generated ? warn : fail)([...at, ...path], ...finding)
    }
  }
}
