/** Tells the format of each input file, and hands it to its converter. */
import { parse } from 'node:path'
import { kindOf } from '../contract/entries.ts'
import { Document, type Origin, Refusal } from '../files/origins.ts'
import { readDocument } from '../files/text.ts'
import { type Fields, isFields, listOf, own } from '../values/json.ts'
import { Conversion } from './conversion.ts'
import { Unconvertible } from './foreign.ts'
import { convertHar, isHar } from './har/convert.ts'
import { convertJsonServer, isJsonServer } from './json-server.ts'
import { convertMoco, isMoco, isMocoSettings } from './moco/convert.ts'
import { fileStem, Names } from './names.ts'
import { convertOpenApi, isOpenApi } from './openapi/convert.ts'
import { convertPacto, isPacto } from './pacto.ts'
import { convertPoisol, isPoisol } from './poisol.ts'
import { filesBelow, isFile, Sources } from './sources.ts'

const FORMATS = 'OpenAPI, HAR, Moco, Pacto, Poisol, json-server or rest-in-contract'

interface Input {
  format: string
  origin: Origin
  value?: unknown
  convert(): void
}

const startOf = (document: Document): Origin => ({ document, spot: { offset: 0 } })

class Importer {
  readonly conversion = new Conversion()
  readonly #sources = new Sources()
  readonly #folders = new Names()
  readonly inputs: Input[] = []
  readonly #state: boolean

  constructor(state: boolean) {
    this.#state = state
  }

  /** Throws when the file is in no known format. */
  async detect(file: string, isAlone: boolean): Promise<Input> {
    const { conversion } = this
    const sources = this.#sources
    const unknown = (origin: Origin): Refusal =>
      new Refusal(
        origin,
        `This is no ${FORMATS} file.`,
        'For an OpenAPI document in many files, name the one with the key "openapi".',
      )
    if (/\.[cm]?js$/i.test(file)) {
      // It needs a parser of JavaScript, which takes long to load.
      const { convertRestInContract, isRestInContract } = await import('./rest-in-contract/convert.ts')
      const document = readDocument(file)
      if (!isRestInContract(document)) throw unknown(startOf(document))
      return {
        format: 'rest-in-contract',
        origin: startOf(document),
        convert: () => convertRestInContract(document, conversion, sources),
      }
    }
    const { value, origin } = sources.read(file)
    const input = (format: string, convert: () => void): Input => ({ format, origin, value, convert })
    if (isOpenApi(value))
      return input('OpenAPI', () => convertOpenApi(value, this.#folderFor(file), conversion, sources, this.#state))
    if (isHar(value)) return input('HAR', () => this.#convertCaptures())
    if (isMoco(value)) return input('Moco', () => convertMoco(value, conversion, sources))
    if (isPoisol(value, file)) return input('Poisol', () => convertPoisol(value, conversion, sources))
    if (isPacto(value)) return input('Pacto', () => convertPacto(value, conversion, sources))
    if (value === undefined) throw new Refusal(origin, 'The file is empty.', `Name an ${FORMATS} file.`)
    const isOurs = listOf(value).some(
      (entry) => isFields(entry) && (own(entry.request, 'path') || kindOf(entry) === 'namespace'),
    )
    if (isOurs) throw new Refusal(origin, 'This is a contract already.', 'Copy it to your contracts as it is.')
    // In a folder, such a file may as well be the body of another tool's answer.
    const isDatabase = parse(file).name === 'db'
    if ((isDatabase || isAlone) && isJsonServer(value, isDatabase))
      return input('json-server', () => convertJsonServer(value, conversion))
    throw unknown(origin)
  }

  /** Documents that are imported together each get a folder, since their tags and schemas may share names. */
  #folderFor(file: string): string {
    const several = this.inputs.filter(({ format }) => format === 'OpenAPI').length > 1
    return several ? this.#folders.take(fileStem(parse(file).name)) : ''
  }

  #convertCaptures(): void {
    const captures = this.inputs.filter(({ format }) => format === 'HAR')
    for (const { origin } of captures) this.conversion.used.add(origin.document.file)
    convertHar(
      captures.map(({ value }) => value as Fields),
      this.conversion,
    )
  }

  convert({ origin, convert }: Input): void {
    const { conversion } = this
    if (conversion.used.has(origin.document.file)) return
    conversion.used.add(origin.document.file)
    conversion.reading = origin
    try {
      convert()
    } catch (error) {
      if (!(error instanceof Unconvertible)) throw error
      conversion.note(error.holder, error.key, `${error.message} The file is left out.`)
    }
  }
}

/**
 * Converts a file, or all below a folder but `out`. A lone file that cannot be read is a Refusal. In a folder it
 * is a note, unless another file turns out to refer to it. With `state`, an OpenAPI description becomes a backend that remembers.
 */
export async function convertPath(
  path: string,
  out: string,
  state = false,
): Promise<{ conversion: Conversion; formats: string[] }> {
  const importer = new Importer(state)
  const { conversion, inputs } = importer
  const alone = isFile(path)
  const refusals: Refusal[] = []
  const refuse = (error: unknown): void => {
    if (alone || !(error instanceof Refusal)) throw error
    refusals.push(error)
  }
  for (const file of alone ? [path] : filesBelow(path, out)) {
    if (alone || (isFile(file) && /\.(json5?|ya?ml|har|[cm]?js)$/i.test(file)))
      await importer.detect(file, alone).then((input) => inputs.push(input), refuse)
    else refusals.push(new Refusal(startOf(new Document(file, '')), `This is no ${FORMATS} file.`, ''))
  }
  const passedOver = refusals.length
  // Moco's settings say where the paths of the files that they include begin.
  for (const input of inputs.toSorted((a, b) => Number(isMocoSettings(b.value)) - Number(isMocoSettings(a.value)))) {
    try {
      importer.convert(input)
    } catch (error) {
      refuse(error)
    }
  }
  for (const [at, { origin, message }] of refusals.entries()) {
    if (at >= passedOver || !conversion.used.has(origin.document.file))
      conversion.notes.push({ origin, message: `${message} It is left out.` })
  }
  return { conversion, formats: [...new Set(inputs.map(({ format }) => format))] }
}
