/** Finds keys that the format does not have. They are most likely misspelt. */

import { kindOf } from '../contract/entries.ts'
import { SECTIONS } from '../contract/keys/index.ts'
import { FREE_KEY, type Key } from '../contract/keys/section.ts'
import type { Fields } from '../values/json.ts'
import { isFields, own } from '../values/json.ts'
import type { Report } from '../values/report.ts'
import { below } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { matchersIn } from '../values/template/search.ts'

function unknownKeys(holder: Fields, known: string[], warn: Report): void {
  for (const key of Object.keys(holder)) {
    if (!known.includes(key) && !FREE_KEY.test(key))
      warn([key], `"${key}" is no key here, so it is ignored.`, suggest(key, known))
  }
}

function lintMatchers(template: unknown, warn: Report): void {
  // In a list, so that the tree is not kept.
  for (const [{ written, definition }, [, ...path]] of matchersIn([template]))
    unknownKeys(written, Object.keys(definition.keys), below(warn, ...path))
}

/** `name` is that of a section, or `contracts` for entries of any kind. */
function lintSection(written: unknown, name: string, warn: Report): void {
  if (Array.isArray(written)) for (const [at, item] of written.entries()) lintSection(item, name, below(warn, at))
  if (!isFields(written)) return
  const keys = SECTIONS[name === 'contracts' ? (kindOf(written) ?? '') : name]?.keys
  if (!keys) return
  unknownKeys(written, Object.keys(keys), warn)
  for (const [key, value] of Object.entries(written)) {
    const { holds, holdsNamed, template } = (own(keys, key) ?? {}) as Partial<Key>
    if (holds) lintSection(value, holds, below(warn, key))
    else if (template) lintMatchers(value, below(warn, key))
    else if (holdsNamed)
      for (const [inner, one] of Object.entries(value ?? {})) lintSection(one, holdsNamed, below(warn, key, inner))
  }
  const [, parameter] = (name === 'request' && /\/\{(\w+)\}/.exec(String(written.path))) || []
  if (parameter) warn(['path'], `"{${parameter}}" in a path is no parameter.`, `Write :${parameter}`)
}

export const lintKeys = (entry: unknown, warn: Report): void => lintSection(entry, 'contracts', warn)
