import { dirname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ContractError } from '../../contract/fault.ts'
import { Disk } from '../../files/disk.ts'
import { Refusal } from '../../files/origins.ts'
import { Unreadable } from '../../runtime/used/file.ts'
import { verify as run, targetProblem } from '../../runtime/verify/verify.ts'
import { printable } from '../../values/escape.ts'
import { own, stringify } from '../../values/json.ts'
import { junit } from '../../verify/report/junit.ts'
import { textReport } from '../../verify/report/text.ts'
import type { Setup, VerifyResult } from '../../verify/types.ts'
import { type Command, commaList, command, WrongCall, wholeNumber } from '../command.ts'
import { existingSource } from '../contracts.ts'
import { paint, saveReport } from '../output.ts'

const PROGRESS_MS = 2000

/** Tells on stderr, now and then, how far the run is. */
function progress(): (result: VerifyResult) => void {
  let [done, failed, told] = [0, 0, Date.now()]
  return ({ id, outcome }) => {
    done++
    failed += Number(outcome === 'failed')
    if (Date.now() - told < PROGRESS_MS) return
    told = Date.now()
    console.error(paint('dim', `${done} done, ${failed} failed, now at ${printable(id)}`))
  }
}

/** The first Ctrl-C lets the run remove what it has made. A second one ends the process at once. */
function stopSignal(): AbortSignal {
  const controller = new AbortController()
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(name, () => {
      if (controller.signal.aborted && name === 'SIGINT') process.exit(130)
      console.error('Stopping. The run first removes what it has made.')
      controller.abort()
    })
  return controller.signal
}

function headerOf(text: string): [string, string] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+)\s*:\s*(.*)$/.exec(text) ?? []
  if (!name) throw new WrongCall('--header takes "Name: value".')
  return [name, value ?? '']
}

async function loadSetup(name: string): Promise<Setup> {
  const disk = new Disk()
  const file = disk.resolve(resolve(name))
  if (!file || !disk.stat(file)?.isFile()) throw new WrongCall(`There is no file "${name}".`)
  try {
    const { Modules } = await import('../../load/scripts/modules.ts')
    const exports = /ts$/i.test(file)
      ? (await new Modules(disk, dirname(file)).load(file)).value
      : await import(pathToFileURL(file).href)
    const setup = [exports, own(exports, 'default'), own(exports, 'setup')].find((value) => typeof value === 'function')
    if (!setup) throw new WrongCall(`"${name}" must export the setup function as its default.`)
    return setup as Setup
  } catch (error) {
    throw error instanceof Refusal ? new ContractError([error.fault(process.cwd())]) : error
  }
}

export const verify: Command = command({
  usage: '[contracts or URL] --target URL [flags]',
  about:
    'Tests a real backend against the contracts. It creates records of its own, and changes and removes only those.',
  example: 'entente verify contracts --target http://localhost:8080 --header "Authorization: Bearer $TOKEN"',
  flags: {
    target: { value: 'URL', help: 'The backend. It may have a path prefix' },
    shape: { help: 'Take each literal as an example of its type' },
    header: { value: '"NAME: VALUE"', short: 'H', multiple: true, help: 'Sent with every request' },
    write: { value: 'ID|all', multiple: true, help: 'Let this agreement change records that the run has not made' },
    used: { value: 'FILE', multiple: true, help: "Only what the app's tests have used" },
    setup: { value: 'FILE', help: 'Its default export prepares the backend. With it, scenarios are verified too' },
    tag: { value: 'TAG', multiple: true, help: 'Only agreements with this tag' },
    id: { value: 'ID', multiple: true, help: 'Only this agreement' },
    method: { value: 'METHOD', multiple: true, help: 'Only this method' },
    route: { value: 'PATH', multiple: true, help: 'Only this path and those below it; * stands for anything' },
    timeout: { value: 'MS', help: 'For each request. Default 10000' },
    concurrency: { value: 'N', help: 'Requests at once. Default 1, in order' },
    seed: { value: 'SEED', help: 'For other generated requests' },
    junit: { value: 'FILE', help: 'Write a JUnit report' },
    json: { value: 'FILE', help: 'Write a JSON report' },
    path: { value: 'PATH', help: 'The contracts; or, beside the argument, the same as --route' },
    host: { value: 'HOST', help: 'With --port and --scheme, in place of --target' },
    port: { value: 'N', help: "The backend's port" },
    scheme: { value: 'http|https', help: 'Default http' },
  },
  async run(argument, flags) {
    const port = wholeNumber('port', flags.port, 1, 65_535)
    const inParts =
      (flags.host ?? port) && `${flags.scheme ?? 'http'}://${flags.host ?? 'localhost'}${port ? `:${port}` : ''}`
    if (flags.target && inParts) throw new WrongCall('Name the backend once: with --target, or with --host and --port.')
    const target = flags.target || inParts
    if (!target) throw new WrongCall('Name the backend, as in --target http://localhost:8080')
    const problem = targetProblem(target)
    if (problem) throw new WrongCall(problem)
    const signal = stopSignal()
    const report = await run(existingSource(argument ?? flags.path), {
      target,
      shape: flags.shape,
      headers: Object.fromEntries((flags.header ?? []).map(headerOf)),
      timeout: wholeNumber('timeout', flags.timeout, 1),
      concurrency: wholeNumber('concurrency', flags.concurrency, 1, 256),
      tags: commaList(flags.tag),
      ids: flags.id,
      methods: commaList(flags.method),
      paths: [...(flags.route ?? []), ...(argument && flags.path ? [flags.path] : [])],
      seed: flags.seed,
      setup: flags.setup ? await loadSetup(flags.setup) : undefined,
      write: flags.write,
      used: flags.used,
      signal,
      onResult: progress(),
    }).catch((error) => Promise.reject(error instanceof Unreadable ? new WrongCall(error.message) : error))
    saveReport(flags.junit, () => junit(report))
    saveReport(flags.json, () => `${stringify(report, 2)}\n`)
    console.log(textReport(report, paint))
    return signal.aborted ? 130 : report.ok ? 0 : 1
  },
})
