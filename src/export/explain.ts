/** The model that contracts give, as text: each store with its references and operations, the sign-in, and the rest. */
import type { Catalogue } from '../catalogue/catalogue.ts'
import type { AgreementModel } from '../contract/model.ts'
import { placesOf } from '../mock/credentials.ts'
import type { Model } from '../records/model/model.ts'
import type { Step } from '../records/steps/step.ts'
import { printable } from '../values/escape.ts'
import { append } from '../values/groups.ts'
import { listOf, stringify } from '../values/json.ts'

function nameOf({ id, request: { methods, path } }: AgreementModel): string {
  const route = `${methods.join('|')} ${path.text}`
  return id === route ? route : `${route} (${id})`
}

const isWrite = ({ verb }: Step): boolean => verb !== 'list' && verb !== 'read'

/** The step that an operation is there for: its last write, or else its last step. */
const mainStep = ({ action }: AgreementModel): Step | undefined => action?.findLast(isWrite) ?? action?.at(-1)

const givesToken = ({ response }: AgreementModel): boolean => stringify(response).includes('{:token}')

/** As `POST /orders/{id}/cancel`, which answers with the order and leaves it as it is. */
function keepsNothing(agreement: AgreementModel): boolean {
  const { request, auth, respond, handler } = agreement
  const step = mainStep(agreement)
  const asks = request.methods.some((method) => ['GET', 'HEAD', 'QUERY'].includes(method))
  if (respond || handler || request.graphql || auth?.signsOut || givesToken(agreement)) return false
  return !step || (step.verb === 'read' && !asks)
}

const row = (label: string, text: string): string => `  ${label.padEnd(8)}${text}`

function storeLines(model: Model, agreements: AgreementModel[]): string[] {
  const { count, records = [] } = model.definition
  const references = model.relations.map(({ field, target, many, as }) =>
    row('ref', `${field} → ${many ? 'a list of ' : ''}${target.name}${as && as !== field ? `, as ${as}` : ''}`),
  )
  const derived = [...model.derived.values()]
    .filter(({ name }) => !model.isHidden(name))
    .map(({ name, kind, of, by }) => row('derived', `${name}: ${kind} ${of}${by ? ` by ${by}` : ''}`))
  const operations = agreements.map((one) => row(mainStep(one)?.verb ?? '', nameOf(one)))
  return [
    `${model.name} (key ${model.key}, first records: ${Math.max(count, records.length)})`,
    ...references,
    ...derived,
    ...operations,
  ]
}

function signInLines(all: AgreementModel[]): string[] {
  const guarded = all.flatMap(({ auth, records }) => auth ?? records?.auth ?? []).filter(({ need }) => need !== 'none')
  if (!guarded.length) return ['Sign-in: none']
  const distinct = (texts: string[]): string[] => [...new Set(texts)]
  const places = guarded.flatMap(placesOf).flatMap((place) => Object.entries(place).map((one) => one.join(' ')))
  const mode = guarded.some(({ lenient }) => lenient)
    ? "lenient, so a request with no token is the first user's. enforce: true on the entry makes it strict"
    : 'enforced'
  return [
    `Sign-in: ${mode}`,
    row('users', distinct(guarded.map(({ store }) => store)).join(', ')),
    row('token', distinct(places).join(', ')),
    ...all
      .filter((one) => givesToken(one) && !one.request.methods.includes('GET'))
      .map((one) => row('in', nameOf(one))),
    ...all.filter(({ auth }) => auth?.signsOut).map((one) => row('out', nameOf(one))),
  ]
}

export function explain({ all, models }: Catalogue): string {
  const stateless = new Set(all.filter(keepsNothing))
  const byStore = new Map<Model | undefined, AgreementModel[]>()
  for (const agreement of all.filter((one) => !stateless.has(one)))
    for (const step of listOf<Step>(mainStep(agreement))) append(byStore, models.get(step.store), agreement)
  const sections = [
    ...[...models.byName.values()].map((model) => storeLines(model, byStore.get(model) ?? [])),
    signInLines(all),
    ...(stateless.size ? [['These operations keep nothing:', ...[...stateless].map((one) => `  ${nameOf(one)}`)]] : []),
  ]
  return sections.map((lines) => lines.map(printable).join('\n')).join('\n\n')
}
