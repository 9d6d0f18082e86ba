/** Turns what a contract writes into a tree of nodes. This is the one place that reads a template's syntax. */
import { withBudget } from '../budget.ts'
import { isFields, serialisable, show } from '../json.ts'
import { limits } from '../limits.ts'
import { definitionsOf, isMatcher } from '../matchers/define.ts'
import * as builders from '../matchers/index.ts'
import { bigint } from '../matchers/long-integer.ts'
import { fitting } from '../matchers/schema.ts'
import { below, type Report } from '../report.ts'
import { suggest } from '../suggest.ts'
import { uncarried } from '../uncarried.ts'
import { Invalid } from './nodes/invalid.ts'
import { ListTemplate } from './nodes/list.ts'
import { Literal } from './nodes/literal.ts'
import { MatcherTemplate } from './nodes/matcher.ts'
import { ObjectTemplate } from './nodes/object.ts'
import { PlaceholderTemplate, TextTemplate } from './nodes/text.ts'
import { hasPlaceholder, parseText } from './placeholder.ts'
import type { Scope } from './scope.ts'
import type { Template } from './template.ts'

/** By the value of `$is`. */
export const MATCHERS: ReturnType<typeof definitionsOf> = definitionsOf({ ...builders, bigint, fitting })

const TOO_DEEP = new Invalid({
  message: `This nests more than ${limits.nesting} deep.`,
  remedy: 'Look for a value that holds itself.',
})

function nodeOf(written: unknown, child: (written: unknown) => Template): Template {
  if (hasPlaceholder(written)) {
    const parts = parseText(written)
    const lone = parts.length === 1 && typeof parts[0] === 'object' && parts[0]
    return lone ? new PlaceholderTemplate(lone, compile) : new TextTemplate(written, parts)
  }
  if (typeof written === 'bigint') return nodeOf(bigint(String(written)), child)
  if (Array.isArray(written)) return new ListTemplate(written, Array.from(written, child))
  if (!isFields(written) || uncarried(written)) return new Literal(written)
  if (!isMatcher(written))
    return new ObjectTemplate(written, new Map(Object.keys(written).map((key) => [key, child(written[key])])))
  const definition = MATCHERS.get(written.$is)
  if (definition) return new MatcherTemplate(written, definition, child)
  const remedy = suggest(written.$is, MATCHERS.keys())
  return new Invalid({ at: ['$is'], message: `${show(written.$is)} is no matcher.`, remedy })
}

function treeOf(whole: unknown): Template {
  let depth = 0
  let tooDeep = false
  const child = (written: unknown): Template => {
    tooDeep ||= depth >= limits.nesting && typeof written === 'object' && written !== null
    if (tooDeep) return TOO_DEEP
    depth++
    const node = nodeOf(depth === 1 && ArrayBuffer.isView(written) ? written : serialisable(written), child)
    depth--
    return node
  }
  const tree = child(whole)
  return tooDeep ? TOO_DEEP : tree
}

const trees = new WeakMap<object, Template>()

/** The tree is kept for as long as `written` is. */
export function compile(written: unknown): Template {
  if (typeof written !== 'object' || written === null) return treeOf(written)
  let tree = trees.get(written)
  if (!tree) trees.set(written, (tree = treeOf(written)))
  return tree
}

/** A template with nothing to fill comes back as it is, so never change what this returns. */
export function render(written: unknown, scope: Scope, at = ''): unknown {
  return written === undefined ? written : withBudget(() => compile(written).make(scope, at))
}

function reportProblems(node: Template, report: Report, isWhole = true): boolean {
  const children = node.children().map(([path, child]) => reportProblems(child, below(report, ...path), false))
  if (children.includes(false)) return false
  // Bytes can be a whole body, but no part of one.
  const problem = isWhole && ArrayBuffer.isView(node.written) ? undefined : node.problem()
  if (problem) report(problem.at ?? [], problem.message, problem.remedy)
  return !problem
}

/**
 * Reports matchers that cannot work, and values that JSON cannot hold. True when there are none. It keeps no tree,
 * because most agreements of a large API are never asked for.
 */
export const checkTemplate = (written: unknown, report: Report): boolean => reportProblems(treeOf(written), report)
