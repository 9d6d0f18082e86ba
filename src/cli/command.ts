/** What a command declares, and how its arguments are read and explained. */

import { parseArgs } from 'node:util'
import { isSwitchValue } from '../values/agreed.ts'
import { suggest } from '../values/suggest.ts'

export interface Flag {
  /** What stands after the flag in the help, such as `URL`. Without it the flag is a switch. */
  value?: string
  multiple?: boolean
  short?: string
  help: string
}

type Flags = Record<string, Flag>

export type FlagValues<Declared extends Flags> = {
  [Name in keyof Declared]?: Declared[Name] extends { value: string }
    ? Declared[Name] extends { multiple: true }
      ? string[]
      : string
    : boolean
}

export interface Command<Declared extends Flags = Flags> {
  /** What follows the command's name in the help. */
  usage: string
  about: string
  example: string
  /** The command takes a second path. */
  takesTwo?: boolean
  flags: Declared
  /** Gives the exit code: 0 for success, 1 for findings. */
  run(argument: string | undefined, flags: FlagValues<Declared>, second?: string): Promise<number>
}

export function command<const Declared extends Flags>(declaration: Command<Declared>): Command {
  return declaration as Command
}

/** The call itself is wrong: exit code 2. */
export class WrongCall extends Error {}

export function wholeNumber(
  name: string,
  text: string | undefined,
  least: number,
  most = 2 ** 31 - 1,
): number | undefined {
  if (text === undefined) return undefined
  if (/^\d+$/.test(text) && +text >= least && +text <= most) return +text
  throw new WrongCall(`--${name} takes a whole number from ${least} to ${most}, not "${text}".`)
}

export function readArguments(
  { flags, takesTwo }: Command,
  args: string[],
): { argument?: string; second?: string; values: FlagValues<Flags> } {
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { value, short }]) => [
      name,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  )
  const values: Record<string, unknown> = {}
  const positionals: string[] = []
  let lastSwitch: string | undefined
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional' && lastSwitch && isSwitchValue(token.value))
      values[lastSwitch] = token.value === 'true'
    else if (token.kind === 'positional') positionals.push(token.value)
    lastSwitch = undefined
    if (token.kind !== 'option') continue
    const name = Object.hasOwn(flags, token.name) ? token.name : token.name.replace(/^no-/, '')
    const flag = Object.hasOwn(flags, name) ? flags[name] : undefined
    if (!flag || (flag.value && name !== token.name)) {
      throw new WrongCall(
        `There is no flag ${token.rawName}. ${suggest(
          token.rawName,
          [...Object.keys(flags), 'help'].map((known) => `--${known}`),
        )}`,
      )
    }
    if (!flag.value) {
      if (![undefined, 'true', 'false'].includes(token.value)) throw new WrongCall(`--${name} takes no value.`)
      values[name] = name === token.name && token.value !== 'false'
      lastSwitch = name
    } else if (token.value === undefined || (!token.inlineValue && token.value.startsWith('--'))) {
      throw new WrongCall(`--${name} needs a value, as in --${name} ${flag.value}.`)
    } else values[name] = flag.multiple ? [...((values[name] as string[] | undefined) ?? []), token.value] : token.value
  }
  if (positionals.length > (takesTwo ? 2 : 1))
    throw new WrongCall(
      `Expected ${takesTwo ? 'two paths' : 'one path'}, got ${positionals.map((text) => `"${text}"`).join(' and ')}.`,
    )
  return { argument: positionals[0], second: positionals[1], values: values as FlagValues<Flags> }
}

export function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length))
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n')
}

export function helpOf(name: string, { usage, about, example, flags }: Command): string {
  const rows = Object.entries(flags).map(([flag, { value, short, help }]): [string, string] => [
    `${short ? `-${short}, ` : ''}--${flag}${value ? ` ${value}` : ''}`,
    help,
  ])
  return `Usage: entente ${name} ${usage}\n\n${about}\n\nFlags:\n${table([...rows, ['-h, --help', 'Show this help']])}\n\nExample:\n  ${example}`
}

/** `--tag a,b` is `--tag a --tag b`. */
export function commaList(values: string[] | undefined): string[] | undefined {
  return values?.flatMap((value) => value.split(',').map((item) => item.trim())).filter(Boolean)
}
