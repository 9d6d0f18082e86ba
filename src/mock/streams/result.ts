/** Reads the `messages` that a response function returns. As in its body, matchers work and placeholders stay text. */
import type { Base } from '../../catalogue/body.ts'
import { librariesOfTemplate } from '../../catalogue/needs.ts'
import { refusing } from '../../contract/fault.ts'
import type { MessageModel } from '../../contract/model.ts'
import { readMessage } from '../../contract/overlay.ts'
import { isFields, show } from '../../values/json.ts'
import { loadLibraries } from '../../values/lazy.ts'
import { mapBuilt } from '../../values/template/built.ts'
import { render } from '../../values/template/compile.ts'
import type { Scope } from '../../values/template/scope.ts'

async function read(given: unknown, scope: Scope, at: number): Promise<MessageModel> {
  const { data, ...rest } = isFields(given) && !ArrayBuffer.isView(given) ? given : { data: given }
  const message = refusing((reportAt) =>
    readMessage(data === undefined ? rest : { ...rest, data: '' }, reportAt(`its messages[${at}]`)),
  )
  if (ArrayBuffer.isView(data)) return { ...message, data }
  const matchers: object[] = []
  mapBuilt(data, (matcher) => matchers.push(matcher))
  await loadLibraries(librariesOfTemplate(matchers))
  return { ...message, data: mapBuilt(data, (matcher, place) => render(matcher, { ...scope }, `${at}${place}`)) }
}

async function* readEach(source: AsyncIterable<unknown>, scope: Scope): AsyncGenerator<MessageModel> {
  let at = 0
  for await (const given of source) yield read(given, scope, at++)
}

export async function readResultMessages(messages: unknown, scope: Scope): Promise<Pick<Base, 'messages' | 'source'>> {
  if (messages == null) return {}
  if (Array.isArray(messages)) return { messages: await Promise.all(messages.map((one, at) => read(one, scope, at))) }
  if (isFields(messages) && (Symbol.asyncIterator in messages || Symbol.iterator in messages))
    return { source: readEach(messages as unknown as AsyncIterable<unknown>, scope) }
  throw new Error(`its "messages" is ${show(messages)}, and must be a list or an iterable`)
}

const SAMPLED = 20
const SAMPLE_MS = 1000

/** What an iterable gives at its start, for the tools. It may never end, so they do not wait for long. */
export async function firstMessages(source: AsyncIterable<MessageModel>): Promise<MessageModel[]> {
  const iterator = source[Symbol.asyncIterator]()
  const messages: MessageModel[] = []
  let timer: ReturnType<typeof setTimeout> | undefined
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), SAMPLE_MS)
  })
  try {
    while (messages.length < SAMPLED) {
      const next = await Promise.race([iterator.next(), late])
      if (!next || next.done) break
      messages.push(next.value)
    }
  } finally {
    clearTimeout(timer)
    iterator.return?.().catch(() => {})
  }
  return messages
}
