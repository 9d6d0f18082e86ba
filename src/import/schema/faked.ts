/** Prism's `x-faker` names a method of faker, with or without arguments. Its values become the schema's examples. */
import { picturesFor } from '../../values/believable/pictures.ts'
import { copy, isFields, listOf } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { seeded } from '../../values/random.ts'

const EXAMPLES = 24

/** Descriptions use the names of the faker that Prism has. */
const RENAMED: [RegExp, string][] = [
  [/^name\.findName$/, 'person.fullName'],
  [/^name\./, 'person.'],
  [/^address\./, 'location.'],
  [/\.cityName$/, '.city'],
  [/\.stateAbbr$/, '.state'],
  [/\.streetName$/, '.street'],
  [/^(datatype|random)\.uuid$/, 'string.uuid'],
  [/^(datatype|random)\.number$/, 'number.int'],
  [/^datatype\.float$/, 'number.float'],
  [/^datatype\.datetime$/, 'date.anytime'],
  [/^random\.boolean$/, 'datatype.boolean'],
  [/^random\.(words?)$/, 'lorem.$1'],
  [/^random\.arrayElement$/, 'helpers.arrayElement'],
  [/^random\.alphaNumeric$/, 'string.alphanumeric'],
  [/^internet\.userName$/, 'internet.username'],
  [/^internet\.avatar$/, 'image.avatar'],
  [/^internet\.color$/, 'color.rgb'],
  [/^company\.companyName$/, 'company.name'],
  [/^phone\.phoneNumber$/, 'phone.number'],
  [/^image\.imageUrl$/, 'image.url'],
  [/^finance\.account$/, 'finance.accountNumber'],
]

/** These methods of faker took their options one by one. */
const POSITIONAL: Record<string, string[]> = {
  'finance.amount': ['min', 'max', 'dec', 'symbol'],
  'commerce.price': ['min', 'max', 'dec', 'symbol'],
  'number.int': ['max'],
  'date.past': ['years'],
  'date.future': ['years'],
  'date.recent': ['days'],
  'date.soon': ['days'],
  'date.between': ['from', 'to'],
}

/** Throws for a method that faker lacks, and for arguments that it refuses. */
export function fakedExamples(written: unknown, type: unknown, format: unknown): unknown[] {
  const [named = '', given] = isFields(written) ? (Object.entries(written)[0] ?? []) : [String(written)]
  const method = RENAMED.reduce((name, [former, current]) => name.replace(former, current), named)
  const list = listOf(given)
  const keys = Object.hasOwn(POSITIONAL, method) && list.length && !isFields(list[0]) ? POSITIONAL[method] : undefined
  const options = keys ? [Object.fromEntries(keys.slice(0, list.length).map((key, at) => [key, list[at]]))] : list
  // Faker's own pictures are on other hosts, and would not show offline.
  if (/^image\.(?!dataUri)/.test(method))
    return Array.from(
      { length: EXAMPLES },
      (_, turn) => picturesFor({ name: method, owner: '', seed: `${turn}`, turn })[0],
    )
  const random = seeded(method)
  return Array.from({ length: EXAMPLES }, () => {
    const value = copy(library('faker').call(method, options, random))
    if (type === 'number' || type === 'integer') return type === 'integer' ? Math.round(Number(value)) : Number(value)
    return type === 'string' ? String(value).slice(0, format === 'date' ? 10 : undefined) : value
  })
}
