/** Holds a GraphQL agreement's schema, document, variables and response against each other, at load. */

import type { AgreementModel, GraphqlEndpoint } from '../../contract/model.ts'
import { isPastSharedBudget } from '../../values/budget.ts'
import { showDifference } from '../../values/difference.ts'
import type { FieldPath } from '../../values/json.ts'
import { isAvailable, library } from '../../values/lazy.ts'
import { below, type Report } from '../../values/report.ts'
import type { Schema } from '../../values/schema/structure.ts'
import { suggest } from '../../values/suggest.ts'
import { messageOf } from '../../values/thrown.ts'
import { dryRun, dryScope, exampleScope } from '../dry-run.ts'
import { makeMessage } from '../messages.ts'
import { described, exampleVariables, operationOf } from './operation.ts'

export const UNFIT_RESULT = 'Make it fit what the operation selects. If the breach is meant, add unchecked: true.'

function checkEndpoint({ schema, fields }: GraphqlEndpoint, report: Report): void {
  if (schema === undefined) return
  const { schemaProblem, fieldProblem } = library('graphql')
  const problem = schemaProblem(schema)
  if (problem)
    report(['schema'], `The schema cannot be read. ${problem}`, 'Mend it, or export it from your server again.')
  for (const name of Object.keys(fields)) {
    const found = fieldProblem(schema, name)
    if (found) report(['fields', name], ...found)
  }
}

/** The written answer, or each written message of a subscription, with the way to make it and its schema. */
function writtenResults(agreement: AgreementModel): [at: FieldPath, make: () => unknown, schema: Schema | undefined][] {
  const { schema, body, patch, messages } = agreement.response
  const over = { edits: [] }
  if (!messages)
    return (body ?? patch) === undefined
      ? []
      : [[[body === undefined ? 'patch' : 'body'], () => dryRun(agreement, over), schema]]
  const edits = patch === undefined ? [] : [{ patch }]
  return messages.map((message, at) => [
    ['messages', at, 'data'],
    () => makeMessage(agreement, message, dryScope(agreement, over), at, { edits }).data,
    message.schema,
  ])
}

function checkResponse(agreement: AgreementModel, report: Report): void {
  const { unchecked, live } = agreement.response
  for (const [at, make, schema] of unchecked || live || !isAvailable('schema') ? [] : writtenResults(agreement)) {
    try {
      for (const breach of schema === undefined ? [] : library('schema').validate(schema, make(), 'body').slice(0, 10))
        report(
          [...at, ...breach.path],
          `The answer does not fit "${agreement.id}". ${showDifference(breach)}.`,
          UNFIT_RESULT,
        )
    } catch (error) {
      // It is then checked when it is given.
      if (isPastSharedBudget(error)) return
      report(at, `The answer cannot be made: ${messageOf(error)}.`, 'Change what generates it.')
    }
  }
}

/** `report` starts at the top-level entry. */
export function checkGraphql(agreement: AgreementModel, report: Report): void {
  const { graphql } = agreement.request
  if (!graphql || !isAvailable('graphql')) return
  const here = below(report, ...agreement.at)
  if (graphql.name === undefined) checkEndpoint(graphql.endpoint, here)
  const operation = operationOf(agreement)
  for (const problem of operation?.problems.slice(0, 10) ?? [])
    here(['request', 'document'], `The document of "${graphql.name}" is not valid. ${problem}`, 'Change the document.')
  if (!operation?.isTyped) return

  const declared = operation.variableNames
  for (const name of Object.keys(graphql.variables ?? {}).filter((one) => !declared.includes(one)))
    here(['request', 'variables', name], `"${graphql.name}" has no variable "${name}".`, suggest(name, declared))
  const errors = operation.errorsFor(exampleVariables(agreement, exampleScope(agreement)))
  for (const { message } of errors) here(['request', 'variables'], message, 'Give it a value of its type.')
  if (!errors.length) checkResponse(described(agreement), below(here, 'response'))
}
