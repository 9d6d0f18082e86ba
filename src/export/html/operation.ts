/** One agreement on the page. */

import { operationOf } from '../../catalogue/graphql/operation.ts'
import { type AgreementModel, authSchemeOf } from '../../contract/model.ts'
import { curlLine } from '../../examples/curl.ts'
import { type Fields, listOf, show } from '../../values/json.ts'
import type { Schema } from '../../values/schema/structure.ts'
import type { Operation } from '../api/reference.ts'
import { answerBlock } from './answers.ts'
import { parameterTable, schemaTable } from './fields.ts'
import { markdown } from './markdown.ts'
import { html, type Markup, type Part } from './markup.ts'

const TINTED = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']

export const methodBadge = (method = ''): Markup =>
  html`<span class="method ${TINTED.includes(method) && method.toLowerCase()}">${method}</span>`

export const headingOf = ({ title, named, id, request }: AgreementModel): string =>
  title?.trim() || ((named || request.graphql) && id.trim()) || request.path.text

function period(ms: number): string {
  const [unit, size] = Object.entries({ d: 864e5, h: 36e5, min: 6e4, s: 1e3 }).find(([, size]) => ms % size === 0) ?? [
    'ms',
    1,
  ]
  return `${ms / size} ${unit}`
}

function signInRule({ auth, action }: AgreementModel): string | undefined {
  if (!auth || auth.need === 'none') return undefined
  const { header, cookie, allow, need } = auth
  const scheme = authSchemeOf(auth)
  const places = [
    header && `the ${header} header${scheme ? `, after "${scheme}"` : ''}`,
    cookie && `the ${cookie} cookie`,
    ...(auth.places ?? []).flatMap((place) => Object.entries(place).map(([where, name]) => `the ${name} ${where}`)),
  ]
  const inWords = ([field, value]: [string, unknown]): string => `${field} is ${listOf(value).map(show).join(' or ')}`
  const conditions = listOf<Fields>(allow).map((one) => Object.entries(one).map(inWords).join(' and whose '))
  const guarded = listOf(action).flatMap((step) =>
    listOf<Fields>(step.allow).map((one) => Object.keys(one).join(' and ')),
  )
  return [
    need === 'optional'
      ? 'Signing in is optional.'
      : `Needs a signed-in user${conditions.length ? ` whose ${conditions.join(', or whose ')}` : ''}.`,
    `The token goes in ${places.filter(Boolean).join(', or in ')}.`,
    guarded.length
      ? `The record's ${guarded.join(', or ').replace(/\{:(\w+)\.([^}]*)\}/g, "the $1's $2")} must allow it.`
      : [],
  ]
    .flat()
    .join(' ')
}

function rulesOf({ quota, sequence, cycle, request }: AgreementModel): string {
  return [
    quota && `At most ${quota.limit} per ${period(quota.ms)}${quota.by ? ` for each ${quota.by}` : ''}, then 429.`,
    sequence.length > 0 && `Each request gets the next step, and the ${cycle ? 'steps repeat' : 'last one stays'}.`,
    request.when && 'A condition in the contract chooses which requests it answers.',
  ]
    .filter(Boolean)
    .join(' ')
}

const section = (heading: string, content: Part): Part => content !== false && html`<h4>${heading}</h4>${content}`

const STREAMS = {
  sse: 'A stream of server-sent events.',
  ndjson: 'A stream with one JSON value on each line.',
  text: 'A stream of text.',
  websocket: 'A WebSocket.',
}

function responseBlock({ response, stream }: Operation, named: Map<string, Schema>): Part {
  if (!stream) {
    const isPlain = response === 'bytes' || response === undefined
    return section(
      'Response body',
      isPlain ? html`<p>${response ? 'A file.' : 'None.'}</p>` : schemaTable(response, named),
    )
  }
  const { kind, events, accepts } = stream
  return [
    section('Response', html`<p>${STREAMS[kind]}</p>`),
    [...events].map(([event, schema]) =>
      section(event === 'message' ? 'Its messages' : `The event ${event}`, schemaTable(schema, named)),
    ),
    section('What a client may send', accepts !== undefined && schemaTable(accepts, named)),
  ]
}

function requestBlock({ agreement, examples: { request } }: Operation): Markup {
  if (!request) return html`<div class="card"><p>There is no example of this request.</p></div>`
  const { missing } = request
  return html`<div class="card curl">
    <button type="button" hidden>Copy</button><pre tabindex="0"><code>${agreement.request.socket ? `new WebSocket(${JSON.stringify(request.url.replace(/^http/, 'ws'))})` : curlLine(request)}</code></pre>
    ${missing.length > 0 && html`<p>The contract has no example for ${missing.join(', ')}: fill in your own.</p>`}
  </div>`
}

export function operationBlock(operation: Operation, anchor: string, named: Map<string, Schema>): Markup {
  const { agreement, parameters, body, variables, examples } = operation
  const document = operationOf(agreement)?.text
  const { id, tags, description, request } = agreement
  const rules = [signInRule(agreement), rulesOf(agreement)].filter(Boolean).join(' ')
  return html`<article id="${anchor}">
    <header data-find>
      <h3><a href="#${anchor}">${headingOf(agreement)}</a></h3>
      <p class="route">${request.methods.map((method) => [methodBadge(method), ' '])}
        <code>${request.host && html`<span>${request.host}</span>`}${request.path.text}</code></p>
      <p class="labels"><small>id <code>${id}</code></small> ${tags.map((tag) => html`<small class="tag">${tag}</small> `)}</p>
    </header>
    <div>
      ${markdown(description)}
      ${rules && html`<p>${rules}</p>`}
      ${section('Parameters', parameterTable(parameters))}
      ${section('Document', document !== undefined && html`<div class="card"><pre tabindex="0"><code>${document}</code></pre></div>`)}
      ${variables ? section('Variables', schemaTable(variables, named)) : section('Request body', body !== undefined && schemaTable(body, named))}
      ${responseBlock(operation, named)}
    </div>
    <div>
      ${section('Example request', requestBlock(operation))}
      ${section('Example answers', html`<div class="card">${examples.answers.map(answerBlock)}</div>`)}
    </div>
  </article>`
}
