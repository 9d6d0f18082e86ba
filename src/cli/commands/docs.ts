import { isAbsolute, relative, resolve } from 'node:path'
import { dump } from 'js-yaml'
import { problemsOf, type Reference, referenceOf } from '../../export/api/reference.ts'
import { HTML_MARK, htmlPage } from '../../export/html/page.ts'
import { OPENAPI_MARK, openApiDocument } from '../../export/openapi/document.ts'
import { isDataFile, isYamlFile } from '../../files/data.ts'
import { Disk } from '../../files/disk.ts'
import { stringify } from '../../values/json.ts'
import { suggest } from '../../values/suggest.ts'
import { type Command, command, WrongCall } from '../command.ts'
import { soundContracts } from '../contracts.ts'
import { deliver, type Product } from '../deliver.ts'
import { counted, paint } from '../output.ts'

const FORMATS = ['html', 'openapi']
const HTML_FILE = 'api.html'
const OPENAPI_FILE = 'openapi.json'
/** Where `entente serve` listens. */
const ORIGIN = 'http://localhost:3000'

const warn = (message: string): void => console.error(`${paint('yellow', 'warning:')} ${message}`)

function originOf(text: string | undefined): string | undefined {
  if (text === undefined) return undefined
  if (/^https?:\/\/[^?#]+$/i.test(text) && URL.canParse(text)) return new URL(text).href.replace(/\/+$/, '')
  throw new WrongCall(`--origin takes a URL such as https://api.shop.test, not "${text}".`)
}

/** A JSON or YAML file in a folder of contracts would break every later load. */
function requireOutside(path: string, file: string): void {
  const folder = new Disk().resolve(resolve(path)) ?? ''
  const steps = relative(folder, file)
  if (!steps || !isDataFile(file) || isAbsolute(steps) || /(^|[/\\])[._]/.test(steps)) return
  throw new WrongCall(`"${file}" would be read as a contract. Give --out a file outside "${path}".`)
}

function openApi(reference: Reference, version: string, origin?: string, out = ''): Omit<Product, 'summary'> {
  const document = openApiDocument(reference, { version, origin, omit: warn })
  const text = isYamlFile(out) ? dump(document) : `${stringify(document, 2)}\n`
  return { text, mark: OPENAPI_MARK, defaultFile: OPENAPI_FILE }
}

export const docs: Command = command({
  usage: '[contracts] [--format html|openapi] [--out FILE]',
  about: 'Writes the contracts as one searchable HTML page, or as an OpenAPI 3.1 document.',
  example: 'entente docs contracts --title "Shop API" --out public/api.html',
  flags: {
    format: { value: 'NAME', help: 'html (the default) or openapi, which is YAML if FILE ends in .yaml' },
    out: {
      value: 'FILE',
      short: 'o',
      help: `Where to write, or - for standard output (default: ${HTML_FILE} or ${OPENAPI_FILE})`,
    },
    title: { value: 'TEXT', help: 'The name of the API (default: the title of the description, or API reference)' },
    origin: {
      value: 'URL',
      help: `Where the API is, for the curl lines and OpenAPI's servers (default: the description's server, or ${ORIGIN})`,
    },
    'api-version': { value: 'TEXT', help: "OpenAPI's info.version (default: 0.0.0)" },
  },
  async run(path = 'contracts', { format = 'html', out, title, ...flags }) {
    if (!FORMATS.includes(format)) throw new WrongCall(`There is no format "${format}". ${suggest(format, FORMATS)}`)
    const given = originOf(flags.origin)
    const loaded = await soundContracts(path)
    const [described, another] = loaded.descriptions
    const api = another ? undefined : described
    const origin = given ?? api?.origin
    if (format === 'openapi') requireOutside(path, out ?? OPENAPI_FILE)
    const reference = await referenceOf(
      loaded.entries,
      title?.trim() || api?.title || 'API reference',
      origin ?? ORIGIN,
    )
    problemsOf(reference).forEach(warn)
    const product =
      format === 'html'
        ? { text: htmlPage(reference), mark: HTML_MARK, defaultFile: HTML_FILE }
        : openApi(reference, flags['api-version'] ?? api?.version ?? '0.0.0', origin, out)
    await deliver({ ...product, summary: counted(reference.api.endpoints.length, 'agreement') }, out, loaded)
    // A response function that was given up on may still hold a timer.
    setTimeout(() => process.exit()).unref()
    return 0
  },
})
