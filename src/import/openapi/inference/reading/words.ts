/** Names as lower-case words, so that `petType`, `pet_types` and `PetTypeDto` can be told to mean one thing. */
import pluralize from 'pluralize'
import { singular } from '../../../../contract/singular.ts'
import { wordsOf } from '../../../../values/believable/field.ts'

export { wordsOf }

/** The library takes these for the plurals of `datum`, `medium` and the like. */
const UNCOUNTED = /^(.*data|media|status|me|this|.*sms|dns|(i|mac|tv|q|kud|cha)?os|sso)$/

/** A large description asks for the same few names again and again. */
function remembering(work: (text: string) => string): (text: string) => string {
  const known = new Map<string, string>()
  return (text) => {
    if (known.size > 20_000) known.clear()
    if (!known.has(text)) known.set(text, work(text))
    return known.get(text) as string
  }
}

/** With its last word in the singular. */
export const singularOf: (words: string) => string = remembering((words) =>
  words.replace(/\S+$/, (word) => (UNCOUNTED.test(word) || /\d$/.test(word) ? word : singular(word) || word)),
)

export const pluralOf = (words: string): string =>
  words.replace(/\S+$/, (word) => (UNCOUNTED.test(word) && word !== 'status' ? word : pluralize.plural(word)))

export const camelOf = (words: string): string => words.replace(/ (.)/g, (_, letter: string) => letter.toUpperCase())

/** Without spaces, since a path may spell `pet type` as `pettype`. */
export const bare = (words: string): string => (words.includes(' ') ? words.replaceAll(' ', '') : words)

export const lastWord = (words: string): string => words.slice(words.lastIndexOf(' ') + 1)

/** Words that say which view of a record a schema is, and not which kind of record. */
const VIEW_AFTER =
  /( (dtos?|vo|vm|model|entity|resource|schema|serializer|object|response|resp|res|request|req|result|read|write|create|created|creation|update|updated|patch|put|post|get|edit|in|out|input|output|public|private|base|basic|brief|short|simple|minimal|mini|summary|details?|detailed|full|list( item)?|info|data|view|fields|params|body|payload|nested|ref|reference|lite|compact|partial|preview|jsonld|json|db|with .*|v?\d+))+$/
const VIEW_BEFORE =
  /^((create|update|patched|patch|new|add|edit|get|read|list|base|basic|brief|short|simple|minimal|mini|full|nested|nullable|public|private|partial|writable|compact|current|api|i|v\d+) )+/

/** The kind of record that a schema's name speaks of: `pet` for `Pet`, `PetDto`, `CreatePetRequest` and `models_Pet`. */
export const stemOf: (name: string) => string = remembering((name) => {
  const own = name.replace(/^(.*_)?(?<=^|_)[a-z][a-z\d]*_(?=[A-Z])/, '')
  const words = wordsOf(own)
  // In `PostCreate` the first word is the noun, and in `CreatePost` the last.
  const inFront = words.replace(VIEW_BEFORE, '')
  const stem = inFront.replace(VIEW_AFTER, '')
  return singularOf(
    /^(dto|response|request|result|item|summary|details?)$/.test(stem) && inFront !== words
      ? words.replace(VIEW_AFTER, '')
      : stem,
  )
})
