import { once } from 'node:events'
import { statSync } from 'node:fs'
import JSON5 from 'json5'
import { serve as start } from '../../runtime/server/serve.ts'
import { isFields, mapFields } from '../../values/json.ts'
import { type Command, commaList, command, WrongCall, wholeNumber } from '../command.ts'
import { existingSource } from '../contracts.ts'
import { counted, paint } from '../output.ts'

function headersIn(flag: string, text: string | undefined): Record<string, string> | undefined {
  if (text === undefined) return undefined
  try {
    const headers: unknown = JSON5.parse(text)
    if (isFields(headers)) return mapFields(headers, String)
  } catch {
    // The message below says more than the parser's.
  }
  throw new WrongCall(`--${flag} takes an object, such as "{ 'x-zone': 'eu' }".`)
}

export const serve: Command = command({
  usage: '[contracts or URL] [flags]',
  about: 'Answers HTTP requests from the contracts, with a control API under /__entente/.',
  example: 'entente serve contracts --port 4000 --cors',
  flags: {
    port: { value: 'N', help: 'Default 3000; 0 takes a free one' },
    host: { value: 'ADDRESS', help: 'The address to listen on. Default 127.0.0.1' },
    'allow-host': { value: 'NAME', multiple: true, help: 'Another name by which the control API may be called' },
    scenario: { value: 'NAME', multiple: true, help: 'Active from the start' },
    tag: { value: 'TAG', multiple: true, help: 'Only agreements with this tag answer' },
    seed: { value: 'SEED', help: 'For other generated data' },
    cors: { help: 'Let pages of any origin call the mock' },
    strict: { help: 'Answer 500 when two agreements match' },
    'enable-prefer-query': { help: 'Choose among agreements by their example query values' },
    'default-request-headers': { value: 'JSON5', help: 'Headers that every agreement asks for' },
    'default-response-headers': { value: 'JSON5', help: 'Headers of every answer' },
    proxy: { value: 'URL', help: 'A backend for what no agreement answers' },
    'proxy-prefix-path': { value: 'PREFIX', help: 'Proxy all below this path instead, without the prefix' },
    static: { value: 'FOLDER', help: 'Serve these files too' },
    'static-prefix-path': { value: 'PREFIX', help: 'The path below which they are served' },
    hot: { help: 'Apply edits at once. On by default: --no-hot turns it off' },
    logging: { short: 'l', help: 'Print a line for each request' },
    path: { value: 'PATH', help: 'The contracts, in place of the argument' },
  },
  async run(argument, flags) {
    if (argument && flags.path) throw new WrongCall('Name the contracts once: as the argument, or with --path.')
    if (flags.static && !statSync(flags.static, { throwIfNoEntry: false })?.isDirectory())
      throw new WrongCall(`There is no folder "${flags.static}".`)
    const server = await start(existingSource(argument ?? flags.path), {
      port: wholeNumber('port', flags.port, 0, 65_535),
      host: flags.host,
      allowHosts: commaList(flags['allow-host']),
      scenarios: commaList(flags.scenario),
      tags: commaList(flags.tag),
      seed: flags.seed,
      cors: flags.cors,
      strict: flags.strict,
      preferQuery: flags['enable-prefer-query'],
      defaultRequestHeaders: headersIn('default-request-headers', flags['default-request-headers']),
      defaultResponseHeaders: headersIn('default-response-headers', flags['default-response-headers']),
      proxy: flags.proxy,
      proxyPrefixPath: flags['proxy-prefix-path'],
      static: flags.static,
      staticPrefixPath: flags['static-prefix-path'],
      hot: flags.hot,
      logging: flags.logging,
    })
    console.log(`Serving ${counted(server.mock.agreements().length, 'agreement')} at ${paint('bold', server.url)}`)
    await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')])
    await server.close()
    return 0
  },
})
