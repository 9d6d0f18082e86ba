/** The example answers of one agreement. */

import { STATUS_CODES } from 'node:http'
import { stringify } from '../../values/json.ts'
import { type Content, replyContent } from '../api/content.ts'
import type { Example } from '../api/examples.ts'
import { html, type Markup, type Part } from './markup.ts'

const SHOWN_CHARACTERS = 20_000
const JSON_TOKEN = /("(?:\\.|[^"\\])*")(:?)|(-?\d[\d.e+-]*|true|false|null)|[^"\w-]+|./gs

function highlighted(json: string): Part {
  return [...json.matchAll(JSON_TOKEN)].map(([token, text, colon, scalar]) => {
    if (text) return colon ? token : html`<span class="s">${text}</span>`
    return scalar ? html`<span class="n">${scalar}</span>` : token
  })
}

function bodyOf({ type, bytes, value, isJson }: Content): Part {
  const size = `${bytes.toLocaleString('en')} bytes`
  if (value === undefined) return html`<p>${size} of ${type}.</p>`
  const whole = isJson ? stringify(value, 2) : String(value)
  const text = whole.slice(0, SHOWN_CHARACTERS)
  return [
    html`<pre tabindex="0"><code>${isJson ? highlighted(text) : text}</code></pre>`,
    text !== whole && html`<p>This is the start of ${size}.</p>`,
  ]
}

const ENDS = {
  close: 'Then it closes.',
  never: 'It stays open.',
  repeat: 'The messages repeat.',
  break: 'Then the connection is lost.',
}

function notesOf({ merged, problem }: Example): string[] {
  const { live, fault, delay, stream, end, activate, deactivate, notify, unchecked } = merged
  if (live) return ['The real backend answers.']
  return [
    problem && 'The answer depends on the request, so there is no example of it.',
    delay && (delay === 'forever' ? 'The answer never comes.' : `Takes ${[delay].flat().join(' to ')} ms.`),
    stream && end && ENDS[end],
    fault && 'The connection fails.',
    activate && `Switches on ${activate.join(', ')}.`,
    deactivate && `Switches off ${deactivate.join(', ')}.`,
    notify && `Emits the event ${notify.event ?? 'message'}.`,
    unchecked && 'Breaks the agreement on purpose.',
  ].filter((note) => typeof note === 'string')
}

function outcomeOf({ reply, merged }: Example): Markup {
  if (reply) {
    const { status } = reply
    return html`<span class="status ${status < 400 ? 'good' : 'bad'}">${status} ${STATUS_CODES[status]}</span>`
  }
  if (merged.fault && !merged.live) return html`<span class="status bad">network error</span>`
  return html`<span class="status">${merged.live ? 'live' : merged.delay === 'forever' ? 'no answer' : 'no example'}</span>`
}

export function answerBlock(example: Example): Markup {
  const { kind, name, reply } = example
  const content = replyContent(reply)
  const headers =
    reply?.headers.filter(
      ([header]) => header !== 'content-type' || (content && !content.isJson && reply.status !== 101),
    ) ?? []
  const notes = notesOf(example)
  return html`<details${kind === 'default' && html` open`}>
    <summary><span${kind === 'scenario' && html` data-find`}>${name}</span>
      ${kind !== 'default' && html`<small>${kind === 'step' ? 'sequence' : kind}</small>`} ${outcomeOf(example)}</summary>
    ${notes.length > 0 && html`<p>${notes.join(' ')}</p>`}
    ${headers.length > 0 && html`<p class="headers">${headers.map((pair) => html`<code>${pair.join(': ')}</code>`)}</p>`}
    ${content ? bodyOf(content) : reply && html`<p>No body.</p>`}
  </details>`
}
