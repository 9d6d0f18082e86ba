/** What a mutation's name alone says is to change, as in `completeTask`, `toggleDone` or `setTitle(id, value)`. */
import { type GraphQLObjectType, getNamedType, isEnumType, isNonNullType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import type { Fields } from '../../json.ts'
import { fieldsOf, isPlainField } from '../model/record-types.ts'
import type { FieldDefinition } from '../selection.ts'

const SYNONYMS: Record<string, string[]> = {
  complete: ['done'],
  finish: ['done', 'complete'],
  reopen: ['open'],
  pay: ['paid'],
}

/** `publish` and `published` have one stem, and so do `cancel` and `CANCELLED`. */
const stemOf = (word: string): string =>
  word
    .replace(/^is /, '')
    .replace(/(ed|e|d)$/, '')
    .replace(/(.)\1$/, '$1')

/** The field that `removeDueDate` or `unassign` empties. */
function clearedBy([verb = '', ...rest]: string[], type: GraphQLObjectType): string | undefined {
  const isMeant = (words: string): boolean =>
    /^(remove|clear|unset|delete)$/.test(verb)
      ? words === rest.join(' ')
      : /^un\w{4}/.test(verb) && words.startsWith(verb.slice(2))
  const isFlag = (field: FieldDefinition): boolean => getNamedType(field.type).name === 'Boolean'
  return fieldsOf(type).find((one) => !isNonNullType(one.type) && !isFlag(one) && isMeant(wordsOf(one.name)))?.name
}

/** `inputs` are those that are no id. Gives more inputs, by the names of the fields that they set. */
export function commanded(name: string, type: GraphQLObjectType, record: Fields, inputs: Fields): Fields {
  const plain = fieldsOf(type).filter(isPlainField)
  const words = wordsOf(name)
    .split(' ')
    .filter((word) => !wordsOf(type.name).split(' ').includes(word))
  const [only, ...others] = Object.entries(inputs)
  if (only) {
    const field = plain.find((one) => ` ${words.join(' ')}`.endsWith(` ${wordsOf(one.name)}`))
    const renamed = words[0] === 'rename' ? plain.find((one) => /^(name|title)$/.test(one.name)) : undefined
    const target = field ?? renamed
    if (target && !others.length && !plain.some((one) => wordsOf(one.name) === wordsOf(only[0])))
      return { [target.name]: only[1] }
  }
  const cleared = only ? undefined : clearedBy(words, type)
  if (cleared) return { [cleared]: null }
  const flags = plain.filter((one) => getNamedType(one.type).name === 'Boolean')
  for (const word of words) {
    const negated = /^(un|de|in)(?=\w{3})/.test(word) && word.replace(/^../, '')
    const stems = (verb: string): string[] =>
      [verb, ...(Object.hasOwn(SYNONYMS, verb) ? (SYNONYMS[verb] as string[]) : []), verb.replace(/ate$/, 'e')].map(
        stemOf,
      )
    const flagOf = (verb: string): string | undefined =>
      flags.find((one) => stems(verb).includes(stemOf(wordsOf(one.name))))?.name
    const [on, off] = [flagOf(word), negated ? flagOf(negated) : undefined]
    if (on) return { [on]: words.includes('toggle') ? !record[on] : true }
    if (off) return { [off]: false }
    for (const field of plain) {
      const values = getNamedType(field.type)
      const value =
        isEnumType(values) && values.getValues().find((one) => stems(word).includes(stemOf(wordsOf(one.name))))
      if (value) return { [field.name]: value.name }
    }
  }
  const [flag] = flags
  return words[0] === 'toggle' && flag ? { [flag.name]: !record[flag.name] } : {}
}
