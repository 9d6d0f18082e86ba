/** The text of the virtual modules. */

import { Catalogue } from '../catalogue/catalogue.ts'
import { librariesFor } from '../catalogue/needs.ts'
import type { Loaded } from '../load/loader.ts'
import { shippedPath } from '../runtime/packed/shipped-path.ts'
import { toWire } from '../runtime/packed/to-wire.ts'
import type { Setting, StartOptions } from '../runtime/page/options.ts'
import { declareLinked } from './served.ts'

/** What an app imports. */
export const CLIENT_ID = 'virtual:entente'
/** Starts the mock. */
export const START_ID = 'virtual:entente/start'
export const CONTRACTS_ID = 'virtual:entente/contracts'

const json = JSON.stringify

export const resolved = (id: string): string => `\0${id}`
export const devUrl = (base: string, id: string): string => `${base}@id/__x00__${id}`

/** Exports `revision`: the contracts, and whatever `extras` holds. */
export async function contractsModule(
  loaded: Pick<Loaded, 'entries' | 'modules'>,
  root: string,
  extras: object = {},
): Promise<string> {
  const { wire, functions } = toWire(loaded.entries)
  const libraries = [...new Set(librariesFor(Catalogue.ofLoaded(loaded.entries)))]
  return [
    `import { fromWire as __fromWire, linkFunctions as __link, provideLibraries as __provide } from ${json(shippedPath('client.js'))};`,
    ...libraries.map((name) => `import * as __${name} from ${json(shippedPath(`library-${name}.js`))};`),
    `__provide({ ${libraries.map((name) => `${name}: __${name}`).join(', ')} });`,
    await declareLinked(functions, loaded, root),
    `const __revision = { ...${json(extras)}, contracts: __fromWire(${json(wire)}, __linked.functions), imported: __linked.imported };`,
    // Vite's hot update of a served module ends here, and does not reload the page.
    `if (import.meta.hot) import.meta.hot.accept((next) => next && dispatchEvent(new CustomEvent('entente:revision', { detail: next.revision })));`,
    'export { __revision as revision };',
  ].join('\n')
}

/** With `isLinked`, the dev server keeps a copy of the page's state. */
export function startModule(options: StartOptions, setting: Setting, isLinked: boolean): string {
  const hot = `import { followEdits, linkToServer } from ${json(shippedPath('hot.js'))}
${isLinked ? 'linkToServer(import.meta.hot, page)' : ''}
const importAgain = () => import(/* @vite-ignore */ new URL(${json(devUrl(setting.dev ?? '', CONTRACTS_ID))} + '?t=' + Date.now(), location.href).href)
if (import.meta.hot) followEdits(import.meta.hot, page, revision, importAgain, (next) => { contracts = next })`
  return `import { launchLoaded } from ${json(shippedPath('client.js'))}
import { revision } from ${json(CONTRACTS_ID)}
export let contracts = revision.contracts
const page = launchLoaded(contracts, ${json(options)}, ${json(setting)}, revision.imported)
export const mock = page.mock
${setting.dev === undefined ? '' : hot}`
}

export const clientModule = (): string => `export { contracts, mock } from ${json(START_ID)}`

/** Under Vitest or server-side rendering there is no page to intercept, so the mock is only made. */
export function serverModule(path: string, { panel: _, transport: __, ...options }: StartOptions): string {
  return `import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
export const contracts = await loadContracts(${json(path)})
export const mock = createMock(contracts, ${json(options)})`
}

export const ABSENT_MODULE = 'export const contracts = []\nexport const mock = undefined'
