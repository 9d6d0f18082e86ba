/** What sending an agreement's request may do to the backend. That decides whether the run may send it. */

import { operationOf } from '../../catalogue/graphql/operation.ts'
import { type AgreementModel, usesStore } from '../../contract/model.ts'
import { wordsOf } from '../../values/believable/field.ts'
import { isText, listOf, own } from '../../values/json.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import { isPlural } from './names.ts'
import { answerSchemaOf } from './schemas.ts'

/** A `change` acts on a record that exists. Of any `other` write, nothing says what it acts on. */
export type Effect = 'read' | 'sign-in' | 'sign-out' | 'create' | 'change' | 'other'

const READING_METHODS = ['GET', 'HEAD', 'OPTIONS']
const SIGN_OUT = /(^|[/_-])(log|sign)[-_]?(out|off)\/?$/i
const OWN_SESSION = /\/(session|sessions\/current|login|auth)\/?$/i
const CREATES = /^(create|add|new|insert|register|sign up)\b/
export const REMOVES = /^(delete|remove|destroy)\b/
export const CHANGES = /^(delete|remove|destroy|update|edit|set|change|cancel|close|archive|disable|ban|reset|refund)\b/
const COMMAND =
  /^(delete|remove|destroy|cancel|close|(un)?archive|disable|enable|ban|reset|restore|approve|reject|toggle)$/i

export const lastSegmentOf = ({ request }: AgreementModel): string =>
  request.path.text.split('/').findLast(Boolean) ?? ''

/** In words, such as `delete post`. A GraphQL operation's name is the app's to choose, so its field may say more. */
export function commandOf(agreement: AgreementModel): string {
  const { graphql } = agreement.request
  const name = wordsOf(graphql?.name ?? lastSegmentOf(agreement))
  const [field = '', other] = (graphql && operationOf(agreement)?.rootFields) || []
  const isTelling = (words: string): boolean => (CREATES.test(words) || CHANGES.test(words)) && words.includes(' ')
  return !other && isTelling(wordsOf(field)) ? wordsOf(field) : name
}

export function givesToken(agreement: AgreementModel): boolean {
  const { headers, body, known } = agreement.response
  const uses = (): boolean => placeholdersIn([headers, body, known]).some(({ names }) => names[0] === 'token')
  return usesStore(agreement) && agreement.auth?.need !== 'required' && uses()
}

function signsOut(agreement: AgreementModel, method: string): boolean {
  const { request, response } = agreement
  if (agreement.auth?.signsOut !== undefined) return agreement.auth.signsOut
  if (request.graphql) return /^(log|sign) ?(out|off)$/.test(commandOf(agreement))
  if (request.path.keys.length || listOf(agreement.action).some(({ verb }) => verb === 'create')) return false
  const endsCookie = /max-age=0/i.test(String(response.headers?.['set-cookie'])) && !agreement.action
  return SIGN_OUT.test(request.path.text) || (method === 'DELETE' ? OWN_SESSION.test(request.path.text) : endsCookie)
}

/** A recording keeps a query with no name as a plain POST. */
function isGraphqlQuery(agreement: AgreementModel): boolean {
  const { graphql, body, values } = agreement.request
  if (graphql) return operationOf(agreement)?.type !== 'mutation'
  const document = own(body, 'query') ?? own(own(values, 'body'), 'query')
  return isText(document) && /^\s*(query\b|\{)/.test(document) && !/\bmutation\b/.test(document)
}

export interface Surroundings {
  /** Whether other agreements show that its path is a collection of records. */
  hasItems: boolean
  /** Whether its path, its query or its body has the id of a record. */
  namesRecord: boolean
}

export function effectOf(agreement: AgreementModel, method: string, { hasItems, namesRecord }: Surroundings): Effect {
  const { request, imported } = agreement
  const verbs = listOf(agreement.action).map(({ verb }) => verb)
  if (signsOut(agreement, method)) return 'sign-out'
  if (verbs.includes('update') || verbs.includes('remove'))
    return verbs.includes('create') && method === 'POST' && !imported ? 'create' : 'change'
  if (!verbs.includes('create') && givesToken(agreement) && verbs.includes('read') && !request.path.keys.length)
    return 'sign-in'
  // Some APIs take a command as a GET.
  if (imported && method === 'GET' && request.path.keys.length && COMMAND.test(lastSegmentOf(agreement)))
    return 'change'
  if (READING_METHODS.includes(method) || isGraphqlQuery(agreement)) return 'read'
  if (method !== 'POST') return 'change'
  const command = commandOf(agreement)
  const isCollection = !lastSegmentOf(agreement).startsWith(':') && isPlural(command) && !CHANGES.test(command)
  // A description's `POST /articles/{id}/like` is a command on the article, whatever record it is inferred to make.
  const isCommand = imported && request.path.keys.length > 0 && !isCollection && !CREATES.test(command)
  if (verbs.includes('create')) return isCommand ? 'change' : 'create'
  if (verbs.includes('list')) return 'read'
  if (request.graphql) return CREATES.test(command) ? 'create' : namesRecord ? 'change' : 'other'
  if (isCollection && hasItems && answerSchemaOf(agreement).type !== 'array') return 'create'
  if (isCollection && !imported) return 'other'
  return request.path.keys.length || (namesRecord && CHANGES.test(command)) ? 'change' : 'other'
}
