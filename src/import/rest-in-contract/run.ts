/** Runs a contract script with stand-ins for its DSL, which build our matchers. */
import { Script } from 'node:vm'
import { transform } from 'sucrase'
import { type Document, Refusal } from '../../files/origins.ts'
import { type Fields, isRegExp } from '../../values/json.ts'
import * as builders from '../../values/matchers/index.ts'
import { messageOf } from '../../values/thrown.ts'
import { fieldsOf } from '../foreign.ts'

export const DSL = 'rest-in-contract-dsl'
const SECONDS = 5

const { like: _, list: __, optional: ___, ...sameNames } = builders

function value(sides: unknown): unknown {
  const { stub, client, consumer, test, server, producer } = fieldsOf(sides)
  const [forMock, forVerify] = [
    [stub, client, consumer],
    [test, server, producer],
  ].map((names) => names.find((side) => side !== undefined))
  return forMock === undefined || forVerify === undefined
    ? (forMock ?? forVerify)
    : builders.value({ stub: forMock, test: forVerify })
}

export const FUNCTIONS: Fields = {
  ...sameNames,
  value,
  regex: (pattern: unknown) => builders.regex(isRegExp(pattern) ? pattern : String(pattern)),
  jsonpath: (path: unknown) => builders.jsonpath(String(path).replace(/^(\$\.req\.)(json|raw)Body\b/, '$1body') as '$'),
}

/** Gives what the script exports. It can load no other module. */
export function runContract(document: Document): unknown {
  const module = { exports: {} as unknown }
  const require = (name: string): unknown => {
    if (name === DSL) return { functions: FUNCTIONS }
    throw new Error(`it loads "${name}", and a contract may load only ${DSL}`)
  }
  try {
    const isModule = /^\s*(import|export)\s/m.test(document.text)
    const code = isModule
      ? transform(document.text, { transforms: ['imports'], disableESTransforms: true }).code
      : document.text
    // Older contracts use the functions without loading them. The wrapper lets newer ones declare those names.
    const globals = { ...FUNCTIONS, module, exports: module.exports, require }
    new Script(`(function () {${code}\n})()`, { filename: document.file }).runInNewContext(globals, {
      timeout: SECONDS * 1000,
    })
    return fieldsOf(module.exports).default ?? module.exports
  } catch (error) {
    const line = /^:(\d+)/.exec(String((error as Error | undefined)?.stack).split(document.file)[1] ?? '')?.[1]
    const message = `Running this contract failed: ${messageOf(error)}.`
    throw Refusal.at(document, document.offset(Number(line ?? 1), 1), message, 'Mend the script, and import it again.')
  }
}
