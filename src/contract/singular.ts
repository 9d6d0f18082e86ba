/** The singular of a resource's name, for its titles and for the key by which a record names its parent. */
import pluralize from 'pluralize'

/** The library takes too much from these. */
const KEEPS_ITS_E = /(cook|calor|self|smooth|brown|hood|rook|goal|freeb|vegg)ies$|(ca|ni|qui|tran|heada)ches$/i

/** The plain rule gives a real word for these, though not the one that the library gives. */
const PLAIN_RULE_HOLDS = /^(news|leaves|lives|skus|[cgt]pus|gurus|axes|theses|analyses|diagnoses|analytics|premises)$/i

export function singular(word: string): string {
  return KEEPS_ITS_E.test(word) ? word.slice(0, -1) : pluralize.singular(word)
}

const camelCase = (name: string): string => name.replace(/[^a-z\d]+(.?)/gi, (_, next: string) => next.toUpperCase())

/** The key of version 0.1, by a plain rule that misspells some nouns: `movyId`. */
export function plainKey(name: string): string {
  const stem = camelCase(name)
    .replace(/ies$/, 'y')
    .replace(/lves$/, 'lf')
    .replace(/(?<=ss|x|ch|sh)es$|(?<!s)s$/, '')
  return `${stem}Id`
}

/** Such as `movieId` for `movies`. Where the plain rule gave a real word, as in `peopleId`, that stays. */
export function parentKey(name: string): string {
  const [, start = '', noun = ''] = /^(.*?)([A-Z]?[a-z]+s)$/.exec(camelCase(name)) ?? []
  return noun && !PLAIN_RULE_HOLDS.test(noun) ? `${start}${singular(noun)}Id` : plainKey(name)
}
