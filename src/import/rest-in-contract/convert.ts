/** Turns a rest-in-contract script into agreements. */

import { basename, dirname, join, parse } from 'node:path'
import { escapePath } from '../../contract/path-syntax.ts'
import type { Document } from '../../files/origins.ts'
import {
  type Fields,
  isFields,
  isRegExp,
  listOf,
  lowerKeys,
  mapFields,
  nestsDeeperThan,
  own,
} from '../../values/json.ts'
import { limits } from '../../values/limits.ts'
import { BUILT, isMatcher } from '../../values/matchers/define.ts'
import { asTemplate } from '../../values/template/inert.ts'
import { Answers, contentOf } from '../answer.ts'
import type { Conversion } from '../conversion.ts'
import { asPattern, fieldsOf, filled, textOf, Unconvertible } from '../foreign.ts'
import { marked } from '../mark.ts'
import { fileStem, idTaken, variableName } from '../names.ts'
import { isFile, type Sources } from '../sources.ts'
import { DSL, runContract } from './run.ts'
import { functionsIn, toTypeScript } from './typescript.ts'

const versionFile = (file: string): string => join(dirname(file), '../version.json')

export function isRestInContract({ file, text }: Document): boolean {
  return (
    text.includes(DSL) || (/\burlPath\b/.test(text) && /\bmodule\.exports\b/.test(text)) || isFile(versionFile(file))
  )
}

/** A copy in which each text has passed `change`, but for the settings of matchers, which are no templates. */
function templateOf(value: unknown, change: (text: string) => unknown): unknown {
  if (typeof value === 'string') return change(value)
  if (Array.isArray(value)) return Array.from(value, (item) => templateOf(item, change))
  if (isRegExp(value)) return { $is: 'regex', pattern: value.source }
  if (typeof value === 'function')
    throw new Unconvertible(undefined, undefined, 'A function must stand in evalContext().')
  if (!isFields(value)) return value
  if (typeof value.toJSON === 'function') return value.toJSON()
  const isBuilt = BUILT in value
  if (!isBuilt && isMatcher(value))
    throw new Unconvertible(undefined, undefined, 'The key "$is" is reserved for matchers.')
  return mapFields(value, (item, key) => {
    const isSetting = isBuilt && !['values', 'stub', 'test'].includes(key)
    return isSetting && typeof item !== 'object' ? item : templateOf(item, change)
  })
}

/** A path has no two sides. The stub's regex becomes one group, whose example is the test side. */
function pathOf(urlPath: unknown): { path: unknown; values?: Fields } {
  const { stub = urlPath, test } = fieldsOf(urlPath)
  if (typeof stub === 'string') return { path: escapePath(stub) }
  const path = fieldsOf(templateOf(stub, asPattern))
  if (path.$is !== 'regex' || typeof test !== 'string') return { path }
  return { path: { ...path, pattern: `(${String(path.pattern).replace(/^\^|(?<!\\)\$$/g, '')})` }, values: { 0: test } }
}

function requestOf(written: Fields): Fields {
  const pattern = (value: unknown): unknown => templateOf(value, asPattern)
  const { urlPath = /\/.*/, queryParameters: given } = written
  const { path, values } = pathOf(urlPath)
  const pairs = Array.isArray(given)
    ? given.map((pair) => [own(pair, 'name'), own(pair, 'value')])
    : Object.entries(fieldsOf(given))
  if (pairs.some(([name]) => typeof name !== 'string'))
    throw new Unconvertible(undefined, undefined, 'The name of a query parameter must be plain text.')
  const methods = listOf(written.method ?? ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'])
  return {
    method: methods.length === 1 ? methods[0] : Array.from(methods),
    path,
    headers: filled(lowerKeys(fieldsOf(pattern(written.headers)))),
    query: filled(fieldsOf(pattern(Object.fromEntries(pairs)))),
    body: pattern(written.body),
    values,
  }
}

function responseOf(written: Fields, name: string, answers: Answers): Fields {
  const values: Fields = {}
  const template = (value: unknown, stem: string): unknown =>
    templateOf(value, (text) => asTemplate(text, values, stem))
  const headers = mapFields(lowerKeys(fieldsOf(written.headers)), (value, key) => template(value, variableName(key)))
  const status = template(written.status, 'status')
  const { body = '' } = written
  if (typeof body !== 'string')
    return { status, headers: filled(headers), body: template(body, 'text'), values: filled(values) }
  // The stub server is Express, which sends text as HTML.
  if (body) headers['content-type'] ??= 'text/html; charset=utf-8'
  return { ...answers.make(name, { headers, values }, contentOf(body, String(headers['content-type']))), status }
}

/** The folder for a contract's version, and what stands before its paths. */
function placeOf(file: string, conversion: Conversion, sources: Sources): { folder: string; prefix: string } {
  const [version, app] = [versionFile(file), join(dirname(file), '../../../app.json')].map((path) => {
    if (!isFile(path)) return undefined
    conversion.used.add(path)
    return fieldsOf(sources.read(path).value)
  })
  if (!version) return { folder: '', prefix: '' }
  const number = textOf(version.v) ?? basename(dirname(versionFile(file)))
  const prefix = (textOf(version.path) ?? '{{app.basePath}}')
    .replaceAll('{{app.basePath}}', () => textOf(app?.basePath) ?? '')
    .replaceAll('{{version.v}}', () => number)
  return { folder: fileStem(`v${number}`), prefix: prefix.replace(/\/+/g, '/').replace(/\/$/, '') }
}

export function convertRestInContract(document: Document, conversion: Conversion, sources: Sources): void {
  const exported = runContract(document)
  if (nestsDeeperThan(exported, limits.nesting - 10))
    throw new Unconvertible(undefined, undefined, 'The contract holds itself, or nests too deep.')
  const { folder, prefix } = placeOf(document.file, conversion, sources)
  const { name } = parse(document.file)
  const note = (message: string, word: string): void => {
    conversion.notes.push({ origin: { document, spot: { offset: Math.max(0, document.text.indexOf(word)) } }, message })
  }
  const noteOthers = (holder: Fields, known: string[]): Fields => {
    for (const key of Object.keys(holder).filter((one) => !known.includes(one)))
      note(`"${key}" has no counterpart in a contract, and is left out.`, key)
    return holder
  }
  if (/\brawBody\b/.test(document.text))
    note('req.rawBody becomes req.body, which is parsed if it is JSON or a form.', 'rawBody')
  if (/\breq\.basePath\b/.test(document.text)) note('There is no req.basePath: it is undefined.', 'req.basePath')
  if (prefix && /\breq\.path\b/.test(document.text)) note(`req.path now starts with ${prefix}.`, 'req.path')
  for (const contract of listOf(exported).map(fieldsOf)) {
    if (!isFields(contract.request) || !isFields(contract.response))
      throw new Unconvertible(undefined, undefined, 'Expected module.exports = { request, response }.')
    noteOthers(contract, ['id', 'name', 'request', 'response'])
    const request = noteOthers(contract.request, ['method', 'urlPath', 'queryParameters', 'headers', 'body'])
    const id = textOf(contract.id)
    const free = id && conversion.ids.take(id)
    if (id && free !== id) note(idTaken(id, free), id)
    const agreement = {
      id: free,
      title: textOf(contract.name),
      request: requestOf(request),
      response: responseOf(
        noteOthers(contract.response, ['status', 'headers', 'body']),
        name,
        new Answers(conversion, folder),
      ),
    }
    const entry = prefix ? { namespace: escapePath(prefix), contracts: [agreement] } : agreement
    const link = conversion.reserve(folder, name, functionsIn(entry).length ? 'ts' : 'yaml')
    const script = link.path.endsWith('.ts') ? toTypeScript(marked(entry), link.path, document) : undefined
    if (!conversion.accepts(entry, undefined)) continue
    if (script) conversion.files.set(link.path, script)
    else conversion.writeContracts(link, [entry])
  }
}
