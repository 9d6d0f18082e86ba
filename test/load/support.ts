import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
import { project } from '../support/project.ts'

export async function mockOf(files, path = 'contracts', packages = undefined) {
  return createMock(await loadContracts(project(files, packages).path(path)))
}

export const idsOf = async (...given) => (await mockOf(...given)).agreements().map(({ id }) => id)

/** Each fault as "file:line:column message remedy", with the file shown from the project's folder. */
export async function faultsOf(files, path = 'contracts') {
  const error = await loadContracts(project(files).path(path)).then(
    () => ({ faults: [] }),
    (thrown) => thrown,
  )
  if (!error.faults) throw error
  return error.faults.map(
    ({ file, line, column, message, remedy }) =>
      `${file?.replace(/^.*\/entente-\w+\//, '')}:${line}:${column} ${message} ${remedy}`,
  )
}

export const at = (path, body = 1) => ({ request: { path }, response: { body } })
