/** Turns Moco's configuration files into agreements. */

import { dirname, parse, resolve } from 'node:path'
import { VERBS } from '../../contract/keys/resource.ts'
import { joinPaths } from '../../contract/path.ts'
import { escapePath } from '../../contract/path-syntax.ts'
import { escapeRegex } from '../../values/escape.ts'
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import { Answers, inTurn } from '../answer.ts'
import type { Conversion } from '../conversion.ts'
import { fieldsOf, textOf, Unconvertible } from '../foreign.ts'
import type { RequestDraft } from '../request.ts'
import { isFile, type Sources } from '../sources.ts'
import { requestOf, setMethod } from './request.ts'
import { ResponseReader, type Setting } from './response.ts'

const ENTRY_KEYS = ['request', 'response', 'redirectTo', 'description']

/** An entry of the list, or an answer of a resource with the method and the path that its place gives it. */
interface Stub {
  entry: Fields
  method?: string
  path?(request: RequestDraft): string
}

export function isMoco(value: unknown): value is unknown[] {
  const marks = ['response', 'redirectTo', 'resource', 'include', 'mount', 'proxy']
  const entries = Array.isArray(value) ? value.filter(isFields) : []
  return (
    entries.some((entry) => marks.some((key) => key in entry)) && !entries.some(({ request }) => own(request, 'path'))
  )
}

export const isMocoSettings = (value: unknown): boolean => isMoco(value) && value.some((entry) => own(entry, 'include'))

function resourceStubs(resource: Fields, above: (request: RequestDraft) => string, conversion: Conversion): Stub[] {
  const name = textOf(resource.name)
  if (!name) {
    conversion.note(resource, undefined, 'A resource needs a "name". This one is left out.')
    return []
  }
  conversion.noteOthers(resource, [...VERBS, 'name', 'id', 'resource'])
  const pathTo =
    (id: unknown) =>
    (request: RequestDraft): string => {
      const collection = `${above(request)}/${escapePath(name)}`
      if (id == null) return collection
      return `${collection}/${id === '*' ? `:${request.variable('id', 'any')}` : escapePath(String(id))}`
    }
  const gets = listOf(resource.get).filter(isFields)
  const records = gets.flatMap(({ id, response }) =>
    id === '*' ? [] : listOf([own(response, 'json')]).filter(Boolean),
  )
  const listing = records.length && gets.every(({ id }) => id != null) ? [{ response: { json: records } }] : []
  const stubs = VERBS.flatMap((method) =>
    [...listOf(resource[method]).filter(isFields), ...(method === 'get' ? listing : [])].flatMap((entry: Fields) => {
      if (entry.id != null || !['put', 'patch', 'delete'].includes(method))
        return { entry, method, path: pathTo(entry.id) }
      conversion.note(
        entry,
        undefined,
        `A "${method}" of a resource needs an "id", or "*" for any. This one is left out.`,
      )
      return []
    }),
  )
  const children = listOf(resource.resource).filter(isFields)
  return [...stubs, ...children.flatMap((child) => resourceStubs(child, pathTo(child.id ?? '*'), conversion))]
}

function agreementOf({ entry, method, path }: Stub, context: string, setting: Setting): Fields {
  const other = ['mount', 'proxy'].find((key) => key in entry || own(entry.response, key))
  if (other) throw new Unconvertible(entry, other, `A "${other}" has no counterpart in a contract.`)
  if (!isFields(entry.response) && entry.redirectTo === undefined)
    throw new Unconvertible(entry, undefined, 'Expected a "response", a "redirectTo" or a "resource".')
  setting.conversion.noteOthers(entry, path ? [...ENTRY_KEYS, 'id'] : ENTRY_KEYS)
  const written = fieldsOf(entry.request)
  const request = requestOf(path ? { ...written, uri: '/' } : written)
  if (path) request.path = path(request)
  if (context) {
    const { path: inner } = request
    const pattern = `${escapeRegex(context)}(?:${String(own(inner, 'pattern')).replace(/^\^|\$$/g, '')})`
    request.path = typeof inner === 'string' ? joinPaths(escapePath(context), inner) : { $is: 'regex', pattern }
  }
  const response = fieldsOf(entry.response)
  const steps = listOf(response.seq ?? response.cycle).map(fieldsOf)
  if (steps.length) setting.conversion.noteOthers(response, ['seq', 'cycle'])
  const reader = (): ResponseReader => new ResponseReader(setting, request)
  const answers = entry.response
    ? (steps.length ? steps : [response]).map((one) => reader().answer(one))
    : [reader().redirect(entry)]
  setMethod(method ? { method } : written, request)
  return { title: textOf(entry.description), request: request.written(), ...inTurn(answers, !!response.cycle) }
}

function convertEntries(entries: unknown[], settings: Fields, conversion: Conversion): void {
  const setting = { conversion, answers: new Answers(conversion), fileRoot: textOf(settings.file_root) ?? '' }
  const context = (textOf(settings.context) ?? '').replace(/\/$/, '')
  const isFallback = ({ entry, path }: Stub): number => Number(!path && !entry.request)
  const agreements = entries
    .map(fieldsOf)
    .flatMap((entry): Stub[] =>
      entry.resource ? resourceStubs(fieldsOf(entry.resource), () => '', conversion) : [{ entry }],
    )
    .sort((a, b) => isFallback(a) - isFallback(b))
    .flatMap((stub) => {
      try {
        return [agreementOf(stub, context, setting)].filter((one) => conversion.accepts(one, stub.entry))
      } catch (error) {
        // A SyntaxError is a regex of Java's that JavaScript lacks.
        if (!(error instanceof Unconvertible || error instanceof SyntaxError)) throw error
        const { holder = stub.entry, key } = error as Partial<Unconvertible>
        conversion.note(holder, key, `${error.message} The entry is left out.`)
        return []
      }
    })
  conversion.writeContracts(conversion.reserve('', parse(conversion.reading.document.file).name, 'yaml'), agreements)
}

/** One file for each of Moco's, since the order within it matters. */
export function convertMoco(entries: unknown[], conversion: Conversion, sources: Sources): void {
  if (!isMocoSettings(entries)) {
    convertEntries(entries, {}, conversion)
    return
  }
  const folders = [dirname(conversion.reading.document.file), process.cwd()]
  for (const settings of entries.map(fieldsOf)) {
    conversion.noteOthers(settings, ['include', 'context', 'file_root'])
    const names = folders.map((folder) => resolve(folder, textOf(settings.file_root) ?? '', String(settings.include)))
    const file = names.find(isFile)
    const content = file ? sources.read(file) : undefined
    if (file && content && isMoco(content.value)) {
      conversion.used.add(file)
      conversion.reading = content.origin
      convertEntries(content.value, settings, conversion)
    } else conversion.note(settings, 'include', `"${settings.include}" is no file of Moco's entries, and is left out.`)
  }
}
