import { basename, dirname, join, resolve } from 'node:path'
import { ContractError } from '../../contract/fault.ts'
import { Disk } from '../../files/disk.ts'
import { Refusal, shownPath } from '../../files/origins.ts'
import { convertPath } from '../../import/convert.ts'
import { listNotes } from '../../import/report.ts'
import { statOf } from '../../import/sources.ts'
import { writeFiles } from '../../import/write.ts'
import { closest } from '../../values/suggest.ts'
import { type Command, command, WrongCall } from '../command.ts'
import { counted, paint } from '../output.ts'

const EXAMPLE = 'entente import openapi.yaml --out contracts'

function inputAt(path: string | undefined): string {
  if (!path) throw new WrongCall(`Name the file or folder to import, as in: ${EXAMPLE}`)
  const stats = statOf(path)
  if (stats?.isFile() || stats?.isDirectory()) return resolve(path)
  if (stats || /^https?:/i.test(path))
    throw new WrongCall(`"${path}" is no file on disk. Save it as one, and name that.`)
  const near = closest(
    basename(path),
    new Disk().list(dirname(path)).map(({ name }) => name),
  )
  throw new WrongCall(
    `There is no file or folder "${path}".${near ? ` Did you mean "${join(dirname(path), near)}"?` : ''}`,
  )
}

export const importFiles: Command = command({
  usage: 'FILE_OR_FOLDER --out DIR',
  about:
    'Converts OpenAPI 2 and 3, HAR, json-server, Moco, Pacto, Poisol and rest-in-contract files to contracts.\nIt tells the format itself, and lists whatever it cannot convert.',
  example: EXAMPLE,
  flags: {
    out: { value: 'DIR', short: 'o', help: 'The folder to write to' },
    state: { help: 'For OpenAPI: also write stores, actions and request checks, as a served description has' },
    force: { help: 'Overwrite files that exist' },
  },
  async run(path, { out, force = false, state }) {
    const root = process.cwd()
    const input = inputAt(path)
    if (!out) throw new WrongCall('Say where the contracts go, as in --out contracts.')
    if (statOf(out)?.isDirectory() === false) throw new WrongCall(`--out takes a folder, and "${out}" is a file.`)
    const { conversion, formats } = await convertPath(input, resolve(out), state).catch((error) => {
      throw error instanceof Refusal ? new ContractError([error.fault(root)]) : error
    })
    const notes = listNotes(conversion.notes, root)
    if (!conversion.agreements) {
      throw new Error([...notes, `There is nothing to import in "${path}", so nothing was written.`].join('\n'))
    }
    writeFiles(conversion, resolve(out), force)
    if (notes.length) console.log(`${paint('yellow', 'Not converted, or changed:')}\n${notes.join('\n')}\n`)
    const made = `${counted(conversion.agreements, 'agreement')} from ${formats.join(', ')}`
    console.log(paint('green', `Wrote ${made} to ${out} (${counted(conversion.files.size, 'file')}).`))
    const entry = new Disk().resolve(resolve(out))
    if (entry && statOf(entry)?.isFile()) {
      const remedy = dirname(entry) === resolve(out) ? 'list the new files there' : 'rename it or the folder'
      console.log(paint('yellow', `The path "${out}" loads only ${shownPath(root, entry)}: ${remedy}.`))
    }
    console.log(`Next: npx entente check ${/\s/.test(out) ? `"${out}"` : out}`)
    return 0
  },
})
