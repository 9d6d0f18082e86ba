/**
 * Bundles for the browser the modules in which contracts' functions live. Only the functions are taken from
 * that bundle: all data stays as Node evaluated it.
 */
import { hash } from 'node:crypto'
import { isBuiltin } from 'node:module'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type Plugin, rolldown } from 'rolldown'
import { isDataFile, parseData } from '../../files/data.ts'
import { shownPath } from '../../files/origins.ts'
import { readDocument } from '../../files/text.ts'
import type { Modules } from '../../load/scripts/modules.ts'
import { convert, isTypedPackage } from '../../values/agreed.ts'
import { builtinCode } from './builtins.ts'
import { shippedPath } from './shipped-path.ts'

const ENTRY = '\0entente-functions.mjs'
const BUILTIN = '\0entente-builtin:'
const TYPED = '\0entente-typed'
/** The project's folder as the page knows it. A built site must not tell where it was built. */
const ROOT = '/project'

const json = JSON.stringify

function entryCode(functions: object[], modules: Modules, root: string): string {
  const places = functions.map((func) => modules.exportPaths.get(func))
  const files = [...new Set(places.flatMap((place) => place?.file ?? []))]
  const loaders = files.map((file, at) => {
    const waits = [file, ...modules.importsOf(file)].some((one) => modules.scripts.get(one)?.waits)
    return waits
      ? `import * as awaited${at} from ${json(file)}\nconst load${at} = () => awaited${at}`
      : `const load${at} = () => require(${json(file)})`
  })
  const links = places.map((place) =>
    place
      ? `link(load${files.indexOf(place.file)}, ${json(place.path)}, ${json(shownPath(root, place.file))}, ${!!place.gives})`
      : 'link(() => {}, [], "its file")',
  )
  return `${loaders.join('\n')}
const link = (load, path, file, gives) => {
  let func, problem = 'it exports no function there'
  try { func = path.reduce((value, key) => value?.[key], load()) } catch (error) { problem = error.message }
  if (gives && func) return () => func
  return typeof func === 'function' ? func : () => { throw new Error(file + ' does not run in a browser: ' + problem) }
}
export const functions = [${links.join(', ')}]`
}

function contractsPlugin(functions: object[], modules: Modules, root: string): Plugin {
  const escaped = json(root).slice(1, -1)
  const hide = (text: string): string =>
    [pathToFileURL(root).pathname, json(escaped).slice(1, -1), escaped].reduce(
      (result, form) => result.replaceAll(form, ROOT),
      text,
    )
  /** Each script gets its own copy of a module of Node's, with its own answers. */
  const builtins = new Map<string, string>()
  return {
    name: 'entente:functions',
    resolveId(name, importer = '') {
      if (name === ENTRY) return name
      if (name === 'entente') return shippedPath('builders.js')
      if (isTypedPackage(name)) return TYPED
      const isOwn = !!modules.scripts.get(importer)
      if (isBuiltin(name) && (isOwn || name.startsWith('node:'))) {
        const code = builtinCode(name.replace(/^node:/, ''), modules.recorder.answers.get(importer) ?? [], hide)
        const id = `${BUILTIN}${hash('sha1', hide(importer + name))}.cjs`
        builtins.set(id, code)
        return id
      }
      const file = isOwn ? modules.scripts.find(name, importer) : undefined
      // A package is left to the bundler, which prefers its browser build.
      return file && (modules.scripts.get(file) || isDataFile(file)) ? file : null
    },
    load(id) {
      if (id === ENTRY) return entryCode(functions, modules, root)
      if (id === TYPED) return `export const convert = ${convert}`
      if (builtins.has(id)) return builtins.get(id)
      const script = modules.scripts.get(id)
      if (!script && isDataFile(id))
        return {
          code: `module.exports = JSON.parse(${json(json(parseData(readDocument(id)).value ?? []))})`,
          moduleType: 'js',
        }
      if (!script) return null
      const code = script.forBundle()
      const scope = {
        ...modules.scripts.app.constants,
        __meta: modules.metaOf(id),
        __filename: id,
        __dirname: dirname(id),
      }
      const lacking = Object.entries(scope).filter(
        ([name]) => code.includes(name) && !new RegExp(`(const|let|var)\\s+${name}\\b`).test(code),
      )
      return {
        code: lacking.map(([name, value]) => `const ${name} = ${hide(json(value))};`).join('') + code,
        moduleType: 'js',
      }
    },
  }
}

/** Statements that declare `functions`, in the order given. */
export async function bundleFunctions(functions: object[], modules: Modules, root: string): Promise<string> {
  const bundle = await rolldown({
    input: ENTRY,
    cwd: root,
    platform: 'browser',
    logLevel: 'silent',
    tsconfig: false,
    shimMissingExports: true,
    transform: { define: { 'process.env': '{}', global: 'globalThis' } },
    experimental: { attachDebugInfo: 'none' },
    plugins: [contractsPlugin(functions, modules, root)],
  })
  try {
    const { output } = await bundle.generate({ format: 'esm', codeSplitting: false })
    if (output[0].imports.length) throw new Error(`a browser has no "${output[0].imports.join('", "')}"`)
    return output[0].code.replace(/export\s*\{\s*functions\s*\};?\s*$/, '')
  } finally {
    await bundle.close()
  }
}
