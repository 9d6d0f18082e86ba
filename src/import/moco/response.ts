/** Moco's answers as a response or a sequence. */

import { realpathSync } from 'node:fs'
import { basename, dirname, resolve, sep } from 'node:path'
import { lookup } from 'mrmime'
import { readBytes } from '../../files/text.ts'
import { FRAMING } from '../../http/exchange.ts'
import { type Fields, isFields, own, put, show } from '../../values/json.ts'
import { asTemplate, holdsReserved, mapTexts } from '../../values/template/inert.ts'
import { type Answer, type Answers, type Content, contentOf, JSON_TYPE } from '../answer.ts'
import type { Conversion } from '../conversion.ts'
import { fieldsOf, filled, jsonIn } from '../foreign.ts'
import { variableName } from '../names.ts'
import type { RequestDraft } from '../request.ts'
import { isFile } from '../sources.ts'
import { type Filling, fillTemplate } from './template.ts'

const BODIES = ['json', 'text', 'file', 'path_resource']
const KEYS = [...BODIES, 'status', 'headers', 'cookies', 'latency']
const UNITS: Fields = { nanosecond: 1e-6, microsecond: 1e-3, millisecond: 1, second: 1e3, minute: 6e4, hour: 36e5 }
const TEXT_TYPE = 'text/plain; charset=utf-8'

export interface Setting {
  conversion: Conversion
  answers: Answers
  /** From the settings file: what stands before each file's name. */
  fileRoot: string
}

function delayOf(latency: unknown): number | undefined {
  if (!isFields(latency)) return latency == null ? undefined : Number(latency)
  const unit = String(latency.unit ?? 'millisecond')
    .toLowerCase()
    .replace(/s$/, '')
  return Math.round(Number(latency.duration) * Number(own(UNITS, unit)))
}

/** Converts one response. Its templates may add to `request`. */
export class ResponseReader {
  readonly #setting: Setting
  readonly #request: RequestDraft
  readonly #values: Fields = {}

  constructor(setting: Setting, request: RequestDraft) {
    this.#setting = setting
    this.#request = request
  }

  #note(holder: unknown, key: string, message: string): void {
    this.#setting.conversion.note(holder, key, message)
  }

  #filling(holder: Fields, key: string): Filling {
    const keep = (expression: string): void =>
      this.#note(holder, key, `The template's ${expression} cannot be converted, and stays as text.`)
    return { request: this.#request, values: this.#values, keep }
  }

  /** Only from below the working folder or the input's, so that an input cannot copy just any file into a project. */
  #read(holder: Fields, key: string, name: unknown): Buffer | undefined {
    const { conversion, fileRoot } = this.#setting
    const folders = [process.cwd(), dirname(conversion.reading.document.file)].map((folder) => realpathSync(folder))
    const file = folders
      .map((folder) => resolve(folder, fileRoot, String(name)))
      .find((path) => isFile(path) && folders.some((folder) => realpathSync(path).startsWith(folder + sep)))
    if (file) conversion.used.add(file)
    else
      this.#note(
        holder,
        key,
        `There is no file ${show(name)} below the working folder or beside this file, so it is left out.`,
      )
    return file ? readBytes(file) : undefined
  }

  /** A text, a template or a file, as a template of ours. */
  #text(holder: Fields, key: string, stem: string): string | undefined {
    const written = holder[key]
    if (!isFields(written)) return asTemplate(String(written), this.#values, stem) as string
    const { template } = written
    if (template !== undefined) {
      const text = String(own(template, 'with') ?? template)
      return fillTemplate(text, own(template, 'vars'), this.#filling(holder, key), stem)
    }
    const inner = ['text', 'value'].find((one) => one in written)
    if (inner) return this.#text(written, inner, stem)
    const name = written.file ?? written.path_resource
    if (name === undefined) this.#note(holder, key, `${show(written)} cannot be converted, and is left out.`)
    const text = name === undefined ? undefined : this.#read(holder, key, name)?.toString().trim()
    return asTemplate(text, this.#values, stem) as string | undefined
  }

  #headers(written: Fields): Fields {
    const headers: Fields = {}
    const [given, cookies] = [fieldsOf(written.headers), fieldsOf(written.cookies)]
    for (const name of Object.keys(given).filter((one) => !FRAMING.includes(one.toLowerCase())))
      put(headers, name.toLowerCase(), this.#text(given, name, variableName(name)))
    headers['set-cookie'] ??= filled(
      Object.entries(cookies).map(([name, cookie]) => {
        const { path = '/', domain, maxAge, secure, httpOnly, sameSite } = fieldsOf(cookie)
        const seconds = isFields(maxAge) ? Number(delayOf({ unit: 'second', ...maxAge })) / 1000 : maxAge
        const attributes = Object.entries({ Path: path, Domain: domain, 'Max-Age': seconds, SameSite: sameSite })
          .flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}`))
          .concat(String(secure) === 'true' ? 'Secure' : [], String(httpOnly) === 'true' ? 'HttpOnly' : [])
        return [`${name}=${this.#text(cookies, name, 'cookie') ?? ''}`, ...attributes].join('; ')
      }),
    )
    return headers
  }

  /** Data, or else a body that is a template already. `type` is its own, for when no header gives one. */
  #body(written: Fields, key: string, declared?: string): { type: string; content?: Content; body?: unknown } {
    const given = written[key]
    const template = own(given, 'template')
    const fill = (text: string): string =>
      fillTemplate(text, own(template, 'vars'), this.#filling(written, key), 'text')
    const fromTemplate = (text: string, type: string): { type: string; body: unknown } => {
      const data = /json/.test(declared ?? type) ? jsonIn(text) : undefined
      if (data !== undefined && !holdsReserved(data)) return { type, body: mapTexts(data, fill) }
      if (/json/.test(declared ?? type))
        this.#note(written, key, 'This template is no JSON until it is filled, so it is sent as a JSON text.')
      return { type, body: fill(text) }
    }
    if (key === 'json') return { type: JSON_TYPE, content: { data: given } }
    if (key === 'text') {
      if (!isFields(given)) return { type: TEXT_TYPE, content: contentOf(String(given), declared ?? TEXT_TYPE) }
      if ('json' in given) return { type: JSON_TYPE, content: { data: given.json } }
      if (template !== undefined) return fromTemplate(String(own(template, 'with') ?? template), TEXT_TYPE)
      return { type: TEXT_TYPE, body: this.#text(written, key, 'text') ?? '' }
    }
    const name = own(template, 'with') ?? template ?? own(given, 'name') ?? given
    const bytes = this.#read(written, key, name)
    const type = lookup(String(name)) ?? TEXT_TYPE
    if (!bytes) return { type: TEXT_TYPE, content: { text: '' } }
    if (template !== undefined) return fromTemplate(bytes.toString(), type)
    const { data } = contentOf(bytes.toString(), declared ?? type)
    return { type, content: data === undefined ? { bytes } : { data } }
  }

  answer(written: Fields): Answer {
    this.#setting.conversion.noteOthers(written, KEYS)
    const headers = this.#headers(written)
    const key = BODIES.find((one) => written[one] != null)
    const { type, content, body } = key
      ? this.#body(written, key, headers['content-type'] as string | undefined)
      : { type: undefined, content: { text: '' }, body: undefined }
    headers['content-type'] ??= type
    const status = written.status == null ? undefined : Number(written.status)
    const rest = { status, headers, values: this.#values, delay: delayOf(written.latency) }
    const name = typeof written.file === 'string' ? basename(written.file).replace(/\.\w+$/, '') : 'body'
    const answer = this.#setting.answers.make(name, rest, content ?? {})
    return content ? answer : { ...answer, body }
  }

  redirect(entry: Fields): Answer {
    const headers = { location: this.#text(entry, 'redirectTo', 'location') }
    return this.#setting.answers.make('redirect', { status: 302, headers, values: this.#values }, { text: '' })
  }
}
