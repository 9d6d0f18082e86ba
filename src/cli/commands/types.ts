import { declarations, TYPES_FILE, TYPES_MARK } from '../../export/typescript/declarations.ts'
import { type Command, command } from '../command.ts'
import { soundContracts } from '../contracts.ts'
import { deliver } from '../deliver.ts'
import { counted } from '../output.ts'

export const types: Command = command({
  usage: '[contracts] [--out FILE]',
  about:
    "Writes each agreement's parameters, request body and response as TypeScript types.\n" +
    'With the file in your project, a wrong id, scenario or store is a compile error.',
  example: 'entente types contracts --out src/entente.d.ts',
  flags: {
    out: { value: 'FILE', short: 'o', help: `Where to write, or - for standard output (default: ${TYPES_FILE})` },
  },
  async run(path, { out }) {
    const loaded = await soundContracts(path)
    const summary = counted(loaded.count(), 'agreement')
    await deliver(
      { text: declarations(loaded.entries), mark: TYPES_MARK, defaultFile: TYPES_FILE, summary },
      out,
      loaded,
    )
    return 0
  },
})
