/** Sends what a command made to where `--out` says. */
import { existsSync, realpathSync, statSync } from 'node:fs'
import { writeGenerated } from '../export/generated-file.ts'
import type { Loaded } from '../load/loader.ts'
import { messageOf } from '../values/thrown.ts'
import { WrongCall } from './command.ts'

export interface Product {
  text: string
  /** What tells a file that this command wrote. */
  mark: string
  defaultFile: string
  /** Such as "3 agreements". */
  summary: string
}

function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    // A reader such as `head` may leave early.
    process.stdout.once('error', (error: NodeJS.ErrnoException) => (error.code === 'EPIPE' ? resolve() : reject(error)))
    process.stdout.write(text, (error) => error || resolve())
  })
}

export async function deliver(product: Product, out: string | undefined, { paths }: Loaded): Promise<void> {
  if (out === '-') return print(product.text)
  const file = out ?? product.defaultFile
  if (!file || /[/\\]$/.test(file) || (existsSync(file) && statSync(file).isDirectory())) {
    throw new WrongCall(`"${file}" is no file name. Give --out one, such as docs/${product.defaultFile}.`)
  }
  const isInput = existsSync(file) && paths.includes(realpathSync(file))
  const outcome = await writeGenerated(file, product.text, product.mark, out !== undefined && !isInput).catch(
    (error) => {
      throw new Error(`"${file}" cannot be written: ${messageOf(error)}`)
    },
  )
  if (outcome === 'foreign') {
    throw new WrongCall(
      isInput
        ? `"${file}" is a part of the contracts, so it stays. Give --out another file.`
        : `"${file}" was not written by this command, so it stays. Give --out another file, or this one to replace it.`,
    )
  }
  console.log(outcome === 'written' ? `Wrote ${file}: ${product.summary}.` : `${file} is up to date.`)
}
