/** Measures a JSON or YAML text before it is parsed, since its values take many times the memory of its characters. */

const IN_JSON = /"[^"\\]*(?:\\.[^"\\]*)*"|[,[{]/g
const IN_YAML = /"[^"\\\n]*"|[,[{]|^ *-(?= )|:(?=\s)/gm

/** An estimate, from the marks outside its quotes that start a value, and the braces that start an object. */
export function countsIn(text: string, isYaml = false): { values: number; objects: number } {
  const tokens = new RegExp(isYaml ? IN_YAML : IN_JSON)
  const counts = { values: 0, objects: 0 }
  while (tokens.test(text)) {
    const mark = text[tokens.lastIndex - 1]
    if (mark !== '"') counts[mark === '{' ? 'objects' : 'values']++
  }
  return counts
}
