#!/usr/bin/env node
import { createRequire } from 'node:module'
import { ContractError } from '../contract/fault.ts'
import { suggest } from '../values/suggest.ts'
import { messageOf } from '../values/thrown.ts'
import { type Command, helpOf, readArguments, table, WrongCall } from './command.ts'
import { faultText } from './output.ts'

/** Each is loaded only when it runs. */
const COMMANDS: Record<string, [summary: string, load: () => Promise<Command>]> = {
  init: ['Set Entente up in a Vite project', async () => (await import('./commands/init.ts')).init],
  check: ['Find faults in the contracts', async () => (await import('./commands/check.ts')).check],
  serve: ['Answer HTTP requests from the contracts', async () => (await import('./commands/serve.ts')).serve],
  verify: ['Hold a real backend to the contracts', async () => (await import('./commands/verify.ts')).verify],
  diff: ['Tell which changes of an API can break a client', async () => (await import('./commands/diff.ts')).diff],
  import: [
    "Convert OpenAPI, HAR and other tools' files",
    async () => (await import('./commands/import.ts')).importFiles,
  ],
  docs: ['Write an HTML reference or an OpenAPI document', async () => (await import('./commands/docs.ts')).docs],
  types: ['Write TypeScript types for the contracts', async () => (await import('./commands/types.ts')).types],
}

const HELP = `Usage: entente <command> [contracts] [flags]

Commands:
${table(Object.entries(COMMANDS).map(([name, [summary]]) => [name, summary]))}

Example:
  entente check contracts

"entente <command> --help" explains a command. Exit codes: 0 success, 1 findings, 2 a wrong call.`

const wantsHelp = (argument: string | undefined): boolean => argument === '--help' || argument === '-h'

async function main([name, ...args]: string[]): Promise<number> {
  if (name === 'help' && args[0]) return main([args[0], '--help'])
  if (name === undefined || name === 'help' || wantsHelp(name)) {
    console.log(HELP)
    return name ? 0 : 2
  }
  if (name === '--version' || name === '-v') {
    console.log(createRequire(import.meta.url)('entente/package.json').version)
    return 0
  }
  const known = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined
  try {
    if (!known) throw new WrongCall(`There is no command "${name}". ${suggest(name, Object.keys(COMMANDS))}`)
    const command = await known[1]()
    if (args.some(wantsHelp)) {
      console.log(helpOf(name, command))
      return 0
    }
    const { argument, second, values } = readArguments(command, args)
    return await command.run(argument, values, second)
  } catch (error) {
    if (error instanceof WrongCall) {
      console.error(`${error.message}\nSee "entente ${known ? `${name} ` : ''}--help".`)
      return 2
    }
    console.error(error instanceof ContractError ? error.faults.map(faultText).join('\n\n') : messageOf(error))
    return 1
  }
}

process.exitCode = await main(process.argv.slice(2))
