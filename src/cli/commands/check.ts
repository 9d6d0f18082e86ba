import { Catalogue } from '../../catalogue/catalogue.ts'
import { explain } from '../../export/explain.ts'
import { leftOutOf, lint } from '../../lint/index.ts'
import { type Command, command } from '../command.ts'
import { loadAt } from '../contracts.ts'
import { counted, faultText, paint } from '../output.ts'

export const check: Command = command({
  usage: '[contracts]',
  about: 'Reports every fault in the contracts, and warns of what is probably a mistake.',
  example: 'entente check api/contracts --fail-on-warning',
  flags: {
    explain: { help: 'Print the stores, references and sign-in, as they were written or inferred' },
    'fail-on-warning': { help: 'Exit with 1 on warnings too' },
    'enable-prefer-query': { help: 'The contracts are served with the option preferQuery' },
  },
  async run(path, flags) {
    const loaded = await loadAt(path)
    const faults = [...loaded.errors, ...lint(loaded, { preferQuery: flags['enable-prefer-query'] })]
    for (const fault of faults) console.log(`${faultText(fault)}\n`)
    if (flags.explain && !loaded.errors.length) console.log(`${explain(Catalogue.ofLoaded(loaded.entries))}\n`)
    const errors = faults.filter(({ severity }) => severity === 'error').length
    const warnings = faults.length - errors
    const handlers = loaded.errors.length
      ? 0
      : Catalogue.ofLoaded(loaded.entries).all.filter(({ handler }) => handler).length
    if (handlers) console.log(`${counted(handlers, 'MSW handler')}, which entente verify cannot check.`)
    const summary = `${counted(loaded.count() - handlers, 'agreement')}, ${counted(errors, 'error')}, ${counted(warnings, 'warning')}`
    console.log(paint(errors ? 'red' : warnings ? 'yellow' : 'green', summary))
    const leftOut = leftOutOf(loaded)
    if (leftOut.length) console.log(`\nLeft out of the OpenAPI description:\n  ${leftOut.join('\n  ')}`)
    return errors || (warnings && flags['fail-on-warning']) ? 1 : 0
  },
})
