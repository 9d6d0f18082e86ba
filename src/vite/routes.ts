/** The dev server's routes for the panel. */
import { resolve } from 'node:path'
import type { ViteDevServer } from 'vite'
import { ContractError } from '../contract/fault.ts'
import { jsonReply } from '../http/exchange.ts'
import type { Loader } from '../load/loader.ts'
import { writeReply } from '../runtime/server/http.ts'
import { hostOf } from '../runtime/server/own-origin.ts'
import type { Fields } from '../values/json.ts'
import { messageOf } from '../values/thrown.ts'
import { HttpError, readFields, requireOwnPage } from './guard.ts'
import { saveAgreements } from './save/agreement.ts'
import { saveRecords } from './save/records.ts'
import { readSaveRequest } from './save/request.ts'
import { saveScenario } from './save/scenario.ts'

/** Vite's route reads a path from the working folder, and a page knows paths only from Vite's root. */
function editorQuery(root: string, { file, line, column }: Fields): URLSearchParams {
  if (typeof file !== 'string') throw new HttpError(400, 'Name a "file".')
  return new URLSearchParams({ file: `${resolve(root, file)}:${Number(line) || 1}:${Number(column) || 1}` })
}

export function addPanelRoutes({ config, middlewares }: ViteDevServer, loader: Loader): void {
  const prefix = `${config.base}__entente/panel/`
  /** One save at a time: each checks the files, and then changes them. */
  let queue: Promise<unknown> = Promise.resolve()

  const saves: Record<string, (body: Fields, pageHost: string) => Promise<unknown>> = {
    records: (body) => saveRecords(loader, body),
    save(body, pageHost) {
      const saving = readSaveRequest(body, pageHost)
      return (saving.scenarioOf === undefined ? saveAgreements : saveScenario)(loader, saving)
    },
  }

  middlewares.use(async (request, response, next) => {
    const action = ['open', ...Object.keys(saves)].find((name) => request.url === prefix + name)
    if (!action) return next()
    try {
      requireOwnPage(request, config.server)
      const body = await readFields(request)
      const save = saves[action]
      if (save) {
        const saved = queue.then(() => save(body, hostOf(request).toLowerCase()))
        queue = saved.catch(() => {})
        return writeReply(response, jsonReply(200, await saved))
      }
      request.url = `${config.base}__open-in-editor?${editorQuery(loader.root, body)}`
      request.resume()
      next()
    } catch (error) {
      const status = error instanceof HttpError ? error.status : error instanceof ContractError ? 422 : 500
      writeReply(response, jsonReply(status, { error: messageOf(error) }))
    }
  })
}
