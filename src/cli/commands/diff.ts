import { markdownDiff, textDiff } from '../../diff/report.ts'
import { diff as compare } from '../../runtime/diff/diff.ts'
import { Unreadable } from '../../runtime/used/file.ts'
import { stringify } from '../../values/json.ts'
import { type Command, command, WrongCall } from '../command.ts'
import { paint, saveReport } from '../output.ts'

export const diff: Command = command({
  usage: 'OLD NEW [flags]',
  about:
    "Tells which changes between two versions of an API can break a client.\nEach is a path to contracts, OpenAPI or GraphQL, or git:REF for the other's path at that commit.",
  example: 'entente diff git:origin/main contracts --used entente-used.json',
  takesTwo: true,
  flags: {
    used: { value: 'FILE', multiple: true, help: "Fail only for what the app's tests have used" },
    markdown: { help: "Print Markdown, for a pull request's comment" },
    json: { value: 'FILE', help: 'Write the changes as JSON' },
  },
  async run(before, flags, after) {
    if (!before || !after)
      throw new WrongCall('Name the old version and the new, as in: entente diff git:main contracts')
    const report = await compare(before, after, { used: flags.used }).catch((error) =>
      Promise.reject(error instanceof Unreadable ? new WrongCall(error.message) : error),
    )
    saveReport(flags.json, () => `${stringify(report, 2)}\n`)
    console.log(flags.markdown ? markdownDiff(report) : textDiff(report, paint))
    return report.breaking.length ? 1 : 0
  },
})
