/**
 * jsdom leaves Node's Request in place, which knows neither the page's address nor jsdom's Blob, File and FormData.
 * This teaches it those.
 */
import { isText } from '../values/json.ts'
import { classOf } from '../values/uncarried.ts'
import { mediaType, parametersOf } from './media-type.ts'
import { type Part, readMultipart, writeMultipart } from './multipart.ts'

const BOUNDARY = '----entente-form-7MA4YWxkTrZu0gW'

/** An older jsdom's Blob can be read only by a FileReader. */
async function bytesOf(blob: Blob): Promise<Uint8Array> {
  if (blob.arrayBuffer) return new Uint8Array(await blob.arrayBuffer())
  const reader = new (Reflect.get(globalThis, 'FileReader'))()
  await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsArrayBuffer(blob))
  return new Uint8Array(reader.result as ArrayBuffer)
}

async function formBytes(form: FormData): Promise<Uint8Array> {
  const parts = [...form].map(async ([name, value]): Promise<Part> => {
    if (isText(value)) return { name, content: value }
    return { name, content: await bytesOf(value), filename: value.name, type: value.type || 'application/octet-stream' }
  })
  return writeMultipart(await Promise.all(parts), BOUNDARY)
}

/** A constructor cannot wait for the bytes, so they come as a stream. */
function withPlainBody(input: unknown, init: RequestInit | undefined): object | undefined {
  const kind = classOf(init?.body)
  if (!init || !['FormData', 'Blob', 'File'].includes(kind)) return init
  const isForm = kind === 'FormData'
  const bytes = isForm ? formBytes(init.body as FormData) : bytesOf(init.body as Blob)
  const type = isForm ? `multipart/form-data; boundary=${BOUNDARY}` : (init.body as Blob).type
  const headers = new Headers(init.headers ?? (input as Partial<Request>).headers)
  if (type && !headers.has('content-type')) headers.set('content-type', type)
  const body = new ReadableStream({
    async start(controller) {
      controller.enqueue(await bytes)
      controller.close()
    },
  })
  return { ...init, headers, body, duplex: 'half', keepalive: false }
}

/** Node's `formData()` makes each file with the global File, and then refuses it for being jsdom's. */
function adaptFormData(prototype: { formData(): Promise<FormData> }): () => void {
  const { formData } = prototype
  prototype.formData = async function (this: Request | Response) {
    const type = this.headers.get('content-type') ?? ''
    if (mediaType(type) !== 'multipart/form-data') return formData.call(this)
    const form = new FormData()
    const parts = readMultipart(
      new Uint8Array(await this.arrayBuffer()),
      new Map(parametersOf(type)).get('boundary') ?? '',
    )
    for (const { name, content, filename, type } of parts)
      form.append(
        name,
        filename === undefined ? new TextDecoder().decode(content) : new File([content.slice()], filename, { type }),
      )
    return form
  }
  return () => {
    prototype.formData = formData
  }
}

/** Does nothing without such a DOM. Gives the function that undoes it. */
export function adaptRequestToDom(): () => void {
  const { Request: original } = globalThis
  const { document, happyDOM } = globalThis as { document?: { baseURI: string }; happyDOM?: unknown }
  if (!document || happyDOM) return () => {}
  const adapted: typeof Request = new Proxy(original, {
    construct(target, [input, init], derived) {
      const url = isText(input) && URL.canParse(input, document.baseURI) ? new URL(input, document.baseURI).href : input
      return Reflect.construct(target, [url, withPlainBody(input, init)], derived === adapted ? target : derived)
    },
  })
  globalThis.Request = adapted
  const restores = [original.prototype, Response.prototype].map(adaptFormData)
  return () => {
    for (const restore of restores) restore()
    if (globalThis.Request === adapted) globalThis.Request = original
  }
}
