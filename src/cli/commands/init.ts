import { isUtf8 } from 'node:buffer'
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { Disk, EXTENSIONS } from '../../load/disk.ts'
import { Loader } from '../../load/loader.ts'
import { shownPath } from '../../load/origins.ts'
import { messageOf } from '../../values/thrown.ts'
import { type Command, command, WrongCall } from '../command.ts'
import { addPlugin, COMMON_JS, foldersIn, type Outcome } from '../init/config.ts'
import { entryFor, findDescription } from '../init/description.ts'
import { firstContract, installed } from '../init/first-contract.ts'
import { paint } from '../output.ts'

/** In the order in which Vite looks for them. */
const CONFIGS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map((extension) => `vite.config.${extension}`)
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

function editConfig(name: string, call: string): Outcome {
  const bytes = readFileSync(name)
  if (!isUtf8(bytes)) return { kind: 'unsafe', reason: 'it is not UTF-8' }
  const outcome = addPlugin(name, bytes.toString(), call)
  try {
    if (outcome.kind === 'edited') writeFileSync(name, outcome.text)
    return outcome
  } catch (error) {
    return { kind: 'unsafe', reason: `it cannot be written (${messageOf(error)})` }
  }
}

function configure(name: string | undefined, call: string): void {
  if (!name) {
    // Whatever the package's type, Vite reads this name as a module.
    writeFileSync('vite.config.mjs', `${IMPORT}\n\nexport default {\n  plugins: [${call}],\n}\n`, { flag: 'wx' })
    console.log(paint('green', 'Wrote vite.config.mjs with the plugin.'))
    return
  }
  const outcome = editConfig(name, call)
  if (outcome.kind === 'present') console.log(`${name} has the plugin already.`)
  else if (outcome.kind === 'edited') console.log(paint('green', `Added the plugin to ${name}.`))
  else {
    const lines = outcome.reason === COMMON_JS ? "const { default: entente } = require('entente/vite')" : IMPORT
    console.log(paint('yellow', `${name} is unchanged, because ${outcome.reason}.`))
    console.log(
      `Add this line at its top:\n\n  ${lines}\n\nand the plugin to its list of plugins:\n\n  plugins: [${call}],`,
    )
  }
}

export const init: Command = command({
  usage: '[contracts]',
  about:
    'Writes a first contract, which serves your OpenAPI description if it finds one, and adds the plugin to the Vite config in this folder.\nRunning it again changes nothing.',
  example: 'entente init',
  flags: {},
  async run(given) {
    const root = process.cwd()
    const config = CONFIGS.find((name) => existsSync(name))
    if (!config && !(existsSync('package.json') && /"vite"\s*:/.test(readFileSync('package.json', 'utf8')))) {
      throw new WrongCall(
        'This is no Vite project: there is no vite.config.*, and no package.json that lists vite. Run it in the folder of your app.',
      )
    }
    const known = config ? foldersIn(config, readFileSync(config, 'utf8')) : {}
    const viteRoot = resolve(root, known.root ?? '')
    const path = given ? resolve(given) : resolve(known.contracts ? viteRoot : root, known.contracts ?? 'contracts')
    const option = shownPath(viteRoot, path)
    const call =
      option === 'contracts'
        ? 'entente()'
        : `entente({ contracts: ${JSON.stringify(option).replace(/^"([^'\\]*)"$/, "'$1'")} })`
    // A computed option names contracts that exist already, somewhere.
    const description = findDescription(root)
    const written = known.contracts === null && !given ? undefined : writeContract(root, path, description)
    const offered =
      description && !written && !(await new Loader(path).load()).paths.includes(realpathSync(description))
    configure(config, call)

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
