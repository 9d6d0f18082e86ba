/**
 * A section is an object of the format, such as a request. Its keys are defined once: the checks at load, the lint
 * of unknown keys and `schema.json` all read these definitions.
 */
import { type Fields, isFields, isText, listOf, own, show } from '../../values/json.ts'
import { below, type Report, SOUND } from '../../values/report.ts'
import { checkTemplate } from '../../values/template/compile.ts'

export interface Key {
  /** What an editor shows. */
  about: string
  /** The schema of the key's value in a data file. A key that only code can have has none. */
  schema?: Fields
  /** A test of its value, and what that expects, in words. */
  rule?: [test: (value: unknown) => boolean, expected: string]
  required?: boolean
  /** Another key, without which an editor flags this one. */
  needs?: string
  /** The key's value is a template, or an object of them. A function checks it in place of the usual check. */
  template?: boolean | typeof checkTemplate
  /** The loader puts a file's content in place of a name here. */
  file?: boolean
  /** The name of the section that its value is, or each item of its list. */
  holds?: string
  /** The name of the section that stands under each name in its value. */
  holdsNamed?: string
}

export interface Section {
  about?: string
  /** Keys of which it must have at least one. */
  needsOneOf?: string[]
  keys: Record<string, Key>
}

/** Keys that any section may have, for notes, YAML anchors and editors. */
export const FREE_KEY: RegExp = /^(x-|[_.$])/

/** Refers to a section, or to one of the shapes in `export/format-schema.ts`. */
export const ref = (name: string): Fields => ({ $ref: `#/definitions/${name}` })
export const oneOrMany = (schema: Fields): Fields => ({ anyOf: [schema, { type: 'array', items: schema }] })
export const objectOf = (schema: Fields): Fields => ({ type: 'object', additionalProperties: schema })

type Kind = Omit<Key, 'about'>

export const isName = (value: unknown): boolean => isText(value) || typeof value === 'number'

export const TEXT: Kind = { schema: { type: ['string', 'number'] }, rule: [isName, 'text'] }
export const NAMES: Kind = {
  schema: oneOrMany({ type: ['string', 'number'] }),
  rule: [(value) => listOf(value).every(isName), 'a name or a list of names'],
}
export const FLAG: Kind = {
  schema: { type: 'boolean' },
  rule: [(value) => typeof value === 'boolean', 'true or false'],
}
export const TEMPLATE: Kind = { schema: ref('template'), template: true }
export const TEMPLATES: Kind = {
  schema: objectOf(ref('template')),
  rule: [isFields, 'an object of names and values'],
  template: true,
}
export const SCHEMA: Kind = {
  schema: { type: ['object', 'boolean', 'string'] },
  rule: [(value) => isFields(value) || typeof value === 'boolean', 'a JSON Schema'],
  file: true,
}

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/
export const HEADERS: Kind = {
  schema: { ...TEMPLATES.schema, propertyNames: { pattern: HEADER_NAME.source } },
  rule: [
    (value) => isFields(value) && Object.keys(value).every((name) => HEADER_NAME.test(name)),
    'an object of header names, without spaces or colons, and values',
  ],
  template: true,
}

/**
 * Reports the values that break their key's rule, and gives the others. An empty YAML key gives null, which is no
 * value unless any value will do.
 */
export function checkKeys(written: Fields, { keys }: Section, report: Report): Fields {
  const kept: Fields = {}
  for (const name of Object.keys(written)) {
    const value = written[name]
    const key = own(keys, name) as Key | undefined
    if (!key || value === undefined || (value === null && key.rule)) continue
    if (key.rule && !key.rule[0](value)) {
      const message = `"${name}" cannot be ${show(value)}.`
      if (key.file) report([name], message, `Write ${key.rule[1]} (${NEEDS_LOADER}).`, { code: 'file-name' })
      else report([name], message, `Write ${key.rule[1]}.`)
    } else if (
      !key.template ||
      report === SOUND ||
      (key.template === true ? checkTemplate : key.template)(value, below(report, name))
    )
      kept[name] = value
  }
  return kept
}

export const NEEDS_LOADER = 'a file name needs the plugin or loadContracts'
