/** The dev server's routes for the panel. */
import type { IncomingMessage } from 'node:http'
import { resolve } from 'node:path'
import type { ViteDevServer } from 'vite'
import { ContractError } from '../contract/fault.ts'
import { jsonReply, TOO_LARGE } from '../http/exchange.ts'
import type { Loader } from '../load/loader.ts'
import { peekBody, writeReply } from '../node/http.ts'
import { hostOf } from '../node/own-origin.ts'
import { type Fields, isFields, nestsDeeperThan } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { messageOf } from '../values/thrown.ts'
import { HttpError, requireOwnPage } from './guard.ts'
import { saveAgreement } from './save/agreement.ts'
import { readSaveRequest } from './save/request.ts'
import { saveScenario } from './save/scenario.ts'

async function readFields(request: IncomingMessage): Promise<Fields> {
  const bytes = await peekBody(request)
  if (bytes === TOO_LARGE) throw new HttpError(413, 'This is too large to save.')
  let body: unknown
  try {
    body = JSON.parse(new TextDecoder().decode(bytes))
  } catch (error) {
    throw new HttpError(400, `The body is not valid JSON: ${messageOf(error)}`)
  }
  if (!isFields(body) || nestsDeeperThan(body, limits.nesting))
    throw new HttpError(400, `Send an object that nests at most ${limits.nesting} deep.`)
  return body
}

/** Vite's route reads a path from the working folder, and a page knows paths only from Vite's root. */
function editorQuery(root: string, { file, line, column }: Fields): URLSearchParams {
  if (typeof file !== 'string') throw new HttpError(400, 'Name a "file".')
  return new URLSearchParams({ file: `${resolve(root, file)}:${Number(line) || 1}:${Number(column) || 1}` })
}

export function addPanelRoutes({ config, middlewares }: ViteDevServer, loader: Loader): void {
  const prefix = `${config.base}__entente/panel/`
  /** One save at a time: each checks the files, and then changes them. */
  let queue: Promise<unknown> = Promise.resolve()

  function save(body: Fields, pageHost: string): Promise<unknown> {
    const request = readSaveRequest(body, pageHost)
    const saved = queue.then(() => (request.scenarioOf === undefined ? saveAgreement : saveScenario)(loader, request))
    queue = saved.catch(() => {})
    return saved
  }

  middlewares.use(async (request, response, next) => {
    if (request.url !== `${prefix}save` && request.url !== `${prefix}open`) return next()
    try {
      requireOwnPage(request, config.server)
      const body = await readFields(request)
      if (request.url === `${prefix}save`)
        return writeReply(response, jsonReply(200, await save(body, hostOf(request).toLowerCase())))
      request.url = `${config.base}__open-in-editor?${editorQuery(loader.root, body)}`
      request.resume()
      next()
    } catch (error) {
      const status = error instanceof HttpError ? error.status : error instanceof ContractError ? 422 : 500
      writeReply(response, jsonReply(status, { error: messageOf(error) }))
    }
  })
}
