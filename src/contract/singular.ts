/** The singular of a resource's name, for its titles and for the key by which a record names its parent. */
import pluralize from 'pluralize'

/** The library takes too much from these, or too little. */
const LOSES_ONLY_S =
  /(cook|calor|self|smooth|brown|hood|rook|goal|freeb|vegg)ies$|(ca|ni|qui|tran|heada)ches$|(sk|[cgt]p|gur)us$|^(leaves|premises)$/i

/** Nobody writes `datumId`. */
const UNCOUNTED = /(data|media)$/i

export function singular(word: string): string {
  return UNCOUNTED.test(word) ? word : LOSES_ONLY_S.test(word) ? word.slice(0, -1) : pluralize.singular(word)
}

export const camelCase = (name: string): string =>
  name.replace(/[^a-z\d]+(.?)/gi, (_, next: string) => next.toUpperCase())

/** Such as `movieId` for `movies`. */
export function parentKey(name: string): string {
  const [, start = '', noun = ''] = /^(.*?)([A-Z]?[a-z]*)$/.exec(camelCase(name)) ?? []
  return `${start}${singular(noun)}Id`
}
