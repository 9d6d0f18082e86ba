/** The contracts' functions for a page. Where Vite serves their modules, they share those with the app. */
import { existsSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { shownPath } from '../files/origins.ts'
import type { Loaded } from '../load/loader.ts'
import type { Modules } from '../load/scripts/modules.ts'
import { declareFunctions } from '../runtime/packed/functions.ts'
import { type Links, linksOf, type Runs } from '../runtime/packed/links.ts'

const json = JSON.stringify

/** What our bundle stands in for, and Vite does not. */
const OF_NODE = /\bprocess\.env(?!\.NODE_ENV)|\bglobal\.|import\.meta\.(dirname|filename)/
/** Such a module knows that it may be in a browser. */
const ASKS_WHERE = /\btypeof (process|window|global)\b/

const runsInPage =
  ({ scripts }: Modules): Runs =>
  async ({ document: { text }, imports }, file) => {
    const isDynamic = (name: string): boolean =>
      [`'${name}'`, `"${name}"`].some((quoted) => text.includes(`import(${quoted})`))
    if (imports.some((name) => isBuiltin(name) && !(isDynamic(name) && ASKS_WHERE.test(text)))) return false
    if (OF_NODE.test(text) && !ASKS_WHERE.test(text)) return false
    // It may have been deleted since the last load.
    if (/^[^\0?]+$/.test(file) && !existsSync(file)) return false
    // The loader also knows the aliases of a tsconfig.
    const found = await Promise.all(imports.map((name) => isBuiltin(name) || scripts.app.plugins?.resolve(name, file)))
    return found.every(Boolean)
  }

export const pageLinks = (functions: object[], modules: Modules | undefined): Promise<Links> =>
  linksOf(functions, modules, modules ? runsInPage(modules) : () => false)

/** Statements that declare `__linked`, which is what `linkFunctions` gives. A built site must not tell where it was built. */
export async function declareLinked(
  functions: object[],
  loaded: Pick<Loaded, 'modules'>,
  root: string,
): Promise<string> {
  const { links, files, bundled } = await pageLinks(functions, loaded.modules)
  const shown = links.map((link) => (typeof link === 'number' ? link : { ...link, file: shownPath(root, link.file) }))
  const importers = files.map((file) => `${json(shownPath(root, file))}: () => import(${json(file)})`)
  return `${await declareFunctions(bundled, loaded, root)}
const __linked = __link(${json(shown)}, functions, { ${importers.join(', ')} });`
}
