/** Lets `require` read JSON5 and YAML, and JSON5 in a `.json` file. */
import { createRequire } from 'node:module'
import { ContractError } from '../contract/fault.ts'
import { parseData } from '../files/data.ts'
import { Refusal } from '../files/origins.ts'
import { readDocument } from '../files/text.ts'

const { extensions } = createRequire(import.meta.url)
const readJson = extensions['.json']

function readData(module: NodeJS.Module, file: string): void {
  try {
    module.exports = parseData(readDocument(file)).value ?? []
  } catch (error) {
    throw error instanceof Refusal ? new ContractError([error.fault(process.cwd())]) : error
  }
}

for (const extension of ['.json5', '.yaml', '.yml'])
  extensions[extension] = extensions[extension.toUpperCase()] = readData

extensions['.json'] = (module, file) => {
  try {
    readJson(module, file)
  } catch {
    readData(module, file)
  }
}
