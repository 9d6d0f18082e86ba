/** The contracts' functions as code for a page or a test. The bundler loads only when there are some. */
import { stripVTControlCharacters } from 'node:util'
import type { Loaded } from '../../load/loader.ts'
import { messageOf } from '../../values/thrown.ts'

export async function declareFunctions(
  functions: object[],
  { modules }: Pick<Loaded, 'modules'>,
  root: string,
): Promise<string> {
  if (!functions.length || !modules) return 'const functions = []'
  try {
    return await (await import('./bundle.ts')).bundleFunctions(functions, modules, root)
  } catch (error) {
    const problem = `The contracts' functions could not be bundled for the browser: ${stripVTControlCharacters(messageOf(error))}`
    console.error(`[entente] ${problem}`)
    return `const functions = Array(${functions.length}).fill(() => { throw new Error(${JSON.stringify(problem)}) })`
  }
}
