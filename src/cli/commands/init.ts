import { isUtf8 } from 'node:buffer'
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { Disk, EXTENSIONS } from '../../files/disk.ts'
import { shownPath } from '../../files/origins.ts'
import { Loader } from '../../load/loader.ts'
import { installed, tooOld } from '../../runtime/versions.ts'
import { messageOf } from '../../values/thrown.ts'
import { type Command, command, WrongCall } from '../command.ts'
import { addModule, addPlugin, addSetupFile, foldersIn, NUXT_MODULE } from '../init/config.ts'
import { entryFor, findDescription } from '../init/description.ts'
import { firstContract } from '../init/first-contract.ts'
import { COMMON_JS, type ConfigEdit, nested } from '../init/syntax.ts'
import { paint } from '../output.ts'

/** For each tool, the way to the list in its config. Nuxt and Astro come first, since they do not read Vite's. */
const LISTS = { nuxt: ['modules'], astro: ['vite', 'plugins'], vite: ['plugins'] }
type Tool = keyof typeof LISTS
const TOOLS = Object.keys(LISTS) as Tool[]
/** In the order in which Vite looks for them. */
const CONFIG_EXTENSIONS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts']
const IMPORT = "import entente from 'entente/vite'"
const MANAGERS = {
  'pnpm-lock.yaml': 'pnpm add',
  'yarn.lock': 'yarn add',
  'bun.lock': 'bun add',
  'bun.lockb': 'bun add',
}

/** Gives the first contract's file, if it wrote one. With a description, that file serves it. */
function writeContract(root: string, path: string, description?: string): string | undefined {
  const disk = new Disk()
  const found = disk.resolve(path)
  if (found && (disk.stat(found)?.isFile() || disk.contractsIn(found).length)) {
    console.log(`${shownPath(root, found)} has your contracts already.`)
    return undefined
  }
  if (EXTENSIONS.includes(extname(path)))
    throw new WrongCall(`Name a folder for the contracts, not the file "${basename(path)}".`)
  const file = join(path, description ? 'api.yaml' : 'hello.yaml')
  mkdirSync(path, { recursive: true })
  writeFileSync(file, firstContract(path, root, description && entryFor(description, path)), { flag: 'wx' })
  console.log(
    paint(
      'green',
      `Wrote ${shownPath(root, file)}${description ? `, which serves ${shownPath(root, description)}` : ''}.`,
    ),
  )
  return file
}

const configOf = (tool: string): string | undefined =>
  CONFIG_EXTENSIONS.map((extension) => `${tool}.config.${extension}`).find((name) => existsSync(name))

const lists = (name: string): boolean =>
  existsSync('package.json') && new RegExp(`"${name}"\\s*:`).test(readFileSync('package.json', 'utf8'))

function findConfig(): { tool: Tool; config?: string } {
  for (const tool of TOOLS) {
    const config = configOf(tool)
    if (config) return { tool, config }
  }
  const tool = TOOLS.find(lists)
  if (tool) return { tool }
  const remedy = lists('next')
    ? 'To mock the server of Next.js, start it with NODE_OPTIONS="--import entente/preload".'
    : 'Run it in the folder of your app.'
  throw new WrongCall(
    `This is no Vite project: there is no vite.config.*, and no package.json that lists vite. ${remedy}`,
  )
}

/** What goes in the config's list. */
function itemFor(tool: Tool, contracts: string): string {
  const path = JSON.stringify(contracts).replace(/^"([^'\\]*)"$/, "'$1'")
  const options = contracts === 'contracts' ? '' : `{ contracts: ${path} }`
  if (tool !== 'nuxt') return `entente(${options})`
  return options ? `['${NUXT_MODULE}', ${options}]` : `'${NUXT_MODULE}'`
}

function editConfig(name: string, edit: (text: string) => ConfigEdit): ConfigEdit {
  const bytes = readFileSync(name)
  if (!isUtf8(bytes)) return { kind: 'unsafe', reason: 'it is not UTF-8' }
  const outcome = edit(bytes.toString())
  try {
    if (outcome.kind === 'edited') writeFileSync(name, outcome.text)
    return outcome
  } catch (error) {
    return { kind: 'unsafe', reason: `it cannot be written (${messageOf(error)})` }
  }
}

function configure(tool: Tool, name: string | undefined, call: string): void {
  const list = nested(LISTS[tool], call)
  if (!name) {
    // Whatever the package's type, Vite reads this name as a module.
    const file = `${tool}.config.mjs`
    writeFileSync(file, `${tool === 'nuxt' ? '' : `${IMPORT}\n\n`}export default {\n  ${list},\n}\n`, { flag: 'wx' })
    console.log(paint('green', `Wrote ${file} with the plugin.`))
    return
  }
  const outcome = editConfig(name, (text) => (tool === 'nuxt' ? addModule : addPlugin)(name, text, call, LISTS[tool]))
  if (outcome.kind === 'present') console.log(`${name} has the plugin already.`)
  else if (outcome.kind === 'edited') console.log(paint('green', `Added the plugin to ${name}.`))
  else {
    const lines = outcome.reason === COMMON_JS ? "const { default: entente } = require('entente/vite')" : IMPORT
    console.log(paint('yellow', `${name} is unchanged, because ${outcome.reason}.`))
    console.log(
      tool === 'nuxt'
        ? `Add the module to its list of modules:\n\n  ${list},`
        : `Add this line at its top:\n\n  ${lines}\n\nand the plugin to its list of plugins:\n\n  ${list},`,
    )
  }
}

/** A config of Vitest's own takes the place of Vite's, unless it imports that. */
function configureVitest(call: string): void {
  const own = configOf('vitest')
  if (!own && !lists('vitest')) return
  const outdated = tooOld(['vitest'], process.cwd())
  if (outdated)
    return void console.log(paint('yellow', `${outdated} Upgrade it, and run "entente init" again for its setup file.`))
  const name = own && !/\/vite\.config\b/.test(readFileSync(own, 'utf8')) ? own : (configOf('vite') ?? own)
  if (name && name === own) configure('vite', name, call)
  const outcome = name ? editConfig(name, (text) => addSetupFile(name, text)) : undefined
  if (outcome?.kind === 'present') console.log(`${name} has Vitest's setup file already.`)
  else if (outcome?.kind === 'edited') console.log(paint('green', `Added Vitest's setup file to ${name}.`))
  else {
    if (outcome) console.log(paint('yellow', `Vitest's setup file is not in ${name}, because ${outcome.reason}.`))
    console.log("Add the setup file to Vitest's options:\n\n  test: { setupFiles: ['entente/vitest'] },")
  }
}

export const init: Command = command({
  usage: '[contracts]',
  about:
    'Writes a first contract, which serves your OpenAPI description if it finds one, and adds the plugin to the config of Vite, Astro or Nuxt in this folder.\nWith Vitest, it adds the setup file too. Running it again changes nothing.',
  example: 'entente init',
  flags: {},
  async run(given) {
    const root = process.cwd()
    const { tool, config } = findConfig()
    // The plugin would stop such a project's dev server, so nothing is written.
    if (tooOld(['vite'], root)) throw new Error(tooOld(['vite', 'vitest'], root))
    const known = config ? foldersIn(config, readFileSync(config, 'utf8')) : {}
    const viteRoot = resolve(root, known.root ?? '')
    const path = given ? resolve(given) : resolve(known.contracts ? viteRoot : root, known.contracts ?? 'contracts')
    // A computed option names contracts that exist already, somewhere.
    const description = findDescription(root)
    const written = known.contracts === null && !given ? undefined : writeContract(root, path, description)
    const offered =
      description && !written && !(await new Loader(path).load()).paths.includes(realpathSync(description))
    configure(tool, config, itemFor(tool, shownPath(viteRoot, path)))
    configureVitest(itemFor('vite', shownPath(viteRoot, path)))

    const shown = shownPath(root, path)
    const add = Object.entries(MANAGERS).find(([lock]) => existsSync(lock))?.[1] ?? 'npm install'
    const steps = [
      !installed('entente', root) &&
        `Install it: ${add} -D entente@<its git URL or tarball>. The name alone is an unrelated package on npm.`,
      known.root === null &&
        `Vite's "root" is computed: if it is not this folder, point the plugin's "contracts" option at ${shown} from there.`,
      `Start the dev server${written && !description ? ", and in the page run: await (await fetch('/api/hello/world')).json()" : '.'}`,
      offered &&
        `To answer from ${shownPath(root, description)} too, add this to a contract file: ${entryFor(description, extname(path) ? dirname(path) : path)}`,
      description
        ? `Add scenarios in ${shown}, as node_modules/entente/docs/openapi.md shows.`
        : `Write contracts in ${shown}/, or convert what you have: npx entente import openapi.yaml --out ${shown}`,
      `Find faults in them: npx entente check${shown === 'contracts' ? '' : ` ${shown}`}`,
    ]
    console.log(
      `\nNext:\n${steps
        .filter(Boolean)
        .map((step, at) => `  ${at + 1}. ${step}`)
        .join('\n')}`,
    )
    return 0
  },
})
