/** Holds a real stream or socket against its agreement. Messages are compared by shape, and not by number or text. */
import { exampleScope, namesFromText } from '../../catalogue/dry-run.ts'
import { ownMessages, unlikeMessages } from '../../catalogue/messages.ts'
import type { MergedOverlay } from '../../catalogue/overlay.ts'
import type { AgreementModel, MessageModel } from '../../contract/model.ts'
import { headerOf } from '../../http/exchange.ts'
import { framed, type StreamKind } from '../../http/framing.ts'
import { dataIn } from '../../http/json-body.ts'
import { mediaType } from '../../http/media-type.ts'
import { type Difference, differs } from '../../values/difference.ts'
import { show } from '../../values/json.ts'
import { render } from '../../values/template/compile.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import type { Check } from '../../values/template/template.ts'
import { type Comparison, compareAnswer, type Observed } from '../compare.ts'
import { type Conversation, finished, type Heard } from './conversation.ts'

const MOST_DIFFERENCES = 10

const sendsData = ({ data, schema }: MessageModel): boolean => data !== undefined || schema !== undefined

class Listener {
  readonly differences: Difference[] = []
  readonly #agreement: AgreementModel
  readonly #how: Check
  readonly #known: MessageModel[]
  #count = 0

  constructor(agreement: AgreementModel) {
    this.#agreement = agreement
    this.#known = agreement.response.stream === 'text' ? [] : ownMessages(agreement)
    const scope = exampleScope(agreement)
    this.#how = { mode: 'shape', scope, sides: ['test'], fromText: namesFromText(agreement) }
  }

  #unlike(among: MessageModel[], { text, event }: Heard): Difference[] {
    if (!this.#known.length) return []
    const at = `messages[${this.#count}]`
    const asData = (data: unknown): Difference[] =>
      unlikeMessages(this.#agreement, among, { data, event }, at, this.#how)
    const data = dataIn(text)
    const found = asData(data)
    // Text such as 42 may be meant as text. An object that fits none of the objects has drifted, whatever texts there are.
    const mayBeText = typeof data !== 'object' || among.every((one) => typeof one.data === 'string')
    return found.length && mayBeText && !asData(text).length ? [] : found
  }

  /** Reads until each of `awaited` has been matched by a message, or with `toTheEnd` until it ends. Gives those that were not. */
  async listen(conversation: Conversation, awaited: MessageModel[], toTheEnd: boolean): Promise<MessageModel[]> {
    let left = awaited.filter(sendsData)
    for (; (left.length || toTheEnd) && !this.differences.length; this.#count++) {
      const heard = await conversation.next()
      if (!heard) break
      this.differences.push(...this.#unlike(this.#known, heard).slice(0, MOST_DIFFERENCES))
      left = left.filter((message) => this.#unlike([message], heard).length)
    }
    return left
  }

  /** `what` names the messages, as in "the reply to …". */
  async expect(conversation: Conversation, messages: MessageModel[], what: string, mustEnd: boolean): Promise<void> {
    const closing = messages.find(({ close }) => close)
    const [missing] = await this.listen(conversation, messages, mustEnd || !!closing)
    if (this.differences.length) return
    const { how, code } = conversation.ending ?? {}
    const outcome =
      how === 'timed out' ? 'none within the timeout' : `a stream that was ${how}${code ? ` with ${code}` : ''}`
    const add = (expected: string): void => void this.differences.push({ field: what, expected, actual: outcome })
    if (missing)
      add(
        `${missing.event ? `the event ${show(missing.event)}` : 'a message'} like ${show(missing.data ?? missing.schema)}`,
      )
    else if (closing && code !== undefined && code !== Number(closing.close)) add(`a close with ${closing.close}`)
    else if ((closing || mustEnd) && how !== 'closed') add('an end')
  }
}

/** A placeholder with no example stands for 1, which passes for a number and for an id. */
function exampleOf(on: unknown, agreement: AgreementModel, bound: Comparison['bound']): string {
  const scope = { ...exampleScope(agreement), dry: false, testing: true }
  const ones = Object.fromEntries(placeholdersIn(on).map(({ names }) => [names[0], 1]))
  const data = render(on ?? 'ping', { ...scope, values: { ...ones, ...bound, ...scope.values } })
  return String(framed('websocket', { data }))
}

/** `reopen` gives a new socket, for the replies that come after one which closes. */
export async function compareStream(
  kind: StreamKind,
  given: AgreementModel,
  over: MergedOverlay,
  actual: Observed,
  how: Comparison,
  reopen: () => Promise<Observed>,
): Promise<Difference[]> {
  const response = { ...given.response, ...over, headers: { ...given.response.headers, ...over.headers }, stream: kind }
  const isSocket = kind === 'websocket'
  if (isSocket && actual.status !== 101) return differs(['status'], '101', actual.status)
  const head = { ...given, response: { status: isSocket ? 101 : response.status, headers: response.headers } }
  const found = compareAnswer(head, { edits: [] }, actual, how)
  const type = headerOf(actual, 'content-type')
  if (!found.length && kind === 'sse' && mediaType(type) !== 'text/event-stream')
    return differs(['headers', 'content-type'], '"text/event-stream"', type)
  if (found.length) return found

  const { messages = [], replies = [], end = isSocket ? 'never' : 'close' } = response
  const listener = new Listener({ ...given, response })
  let conversation = actual.stream ?? finished(kind, actual.text ?? '')
  try {
    await listener.expect(conversation, messages, 'messages', end === 'close')
    for (const { on, messages: answer } of isSocket ? replies : []) {
      if (listener.differences.length) break
      if (conversation.ending) {
        conversation.close()
        const { status, stream } = await reopen()
        if (!stream) return differs(['status of a second socket'], '101', status)
        conversation = stream
        await listener.expect(conversation, messages, 'messages', false)
      }
      const example = exampleOf(on, given, how.bound)
      conversation.send(example)
      await listener.expect(conversation, answer, `the reply to ${example}`, false)
    }
  } finally {
    conversation.close()
  }
  return listener.differences
}
