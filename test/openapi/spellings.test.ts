/** The views of one record may spell its key, and mark its fields, each in their own way. */
import { expect, test } from 'vitest'
import { answers, description, inPath, inQuery, integer, list, object, ref, served, takes, text } from './described.ts'

const open = (paths, schemas) => served({ 'api.json': description(paths, schemas) })
const ids = (rows, key = 'id') => rows.map((row) => row[key])
const collection = (path, name, { sent = object({ name: text }), made = ref(name), key = inPath('id') } = {}) => ({
  [path]: { get: answers(list(ref(name))), post: takes(sent, made) },
  [`${path}/{${key.name}}`]: { parameters: [key], get: answers(ref(name)) },
})

test('a create may answer with the id alone inside an envelope that many share', async () => {
  const made = ref('Created')
  const { body } = await open(
    {
      ...collection('/cars', 'Car', { made }),
      ...collection('/roads', 'Road', { made }),
      '/pings': { post: takes(object({ id: integer }), made) },
      '/pings/{id}': { parameters: [inPath('id')], delete: { responses: { 204: {} } } },
    },
    {
      Created: object({ success: { type: 'boolean' }, data: object({ id: integer }) }),
      Car: object({ id: integer, name: text, seats: integer }),
      Road: object({ id: integer, name: text, lanes: integer }),
    },
  )
  for (const path of ['/cars', '/roads']) {
    const { data } = await body(`POST ${path}`, { json: { name: 'Mine' } })
    expect(await body(`${path}/${data.id}`)).toMatchObject({ name: 'Mine' })
  }
})

test('a create may answer with the code that the path takes, or with the id as another type', async () => {
  const { body } = await open(
    {
      ...collection('/boxes', 'Box', { made: object({ barcode: text }), key: inPath('barcode', text) }),
      ...collection('/cars', 'Car', { made: object({ id: text }) }),
    },
    { Box: object({ barcode: text, name: text, size: integer }), Car: object({ id: integer, name: text }) },
  )
  const [box, car] = [
    await body('POST /boxes', { json: { name: 'Mine' } }),
    await body('POST /cars', { json: { name: 'Mine' } }),
  ]
  expect(ids([await body(`/boxes/${box.barcode}`), await body(`/cars/${car.id}`)], 'name')).toEqual(['Mine', 'Mine'])
  expect(car.id).toBe('6')
})

test("a field that answers mark as read-only is kept where the create's own schema asks for it", async () => {
  const fixed = { ...text, readOnly: true }
  const { body } = await open(collection('/batches', 'Batch', { sent: object({ name: text, notes: text }) }), {
    Batch: object({ id: integer, name: text, notes: fixed, state: fixed }),
  })
  const { id } = await body('POST /batches', { json: { name: 'Mine', notes: 'Fragile', state: 'Forged' } })
  const batch = await body(`/batches/${id}`)
  expect([batch.notes, batch.state === 'Forged']).toEqual(['Fragile', false])
})

test('an embedded record may call its key after its kind', async () => {
  const sent = object({ name: text, vault: ref('VaultRef') })
  const { body } = await open(
    { ...collection('/vaults', 'Vault'), ...collection('/jobs', 'Job', { sent }) },
    {
      Vault: object({ id: integer, name: text, size: integer }),
      VaultRef: object({ vaultId: integer, name: text }),
      Job: object({ id: integer, name: text, vault: ref('VaultRef') }),
    },
  )
  const vaults = (await body('/vaults')).map(({ id, name }) => ({ vaultId: id, name }))
  expect(vaults).toEqual(expect.arrayContaining(ids(await body('/jobs'), 'vault')))
  const job = await body('POST /jobs', { json: { name: 'Mine', vault: vaults[3] } })
  expect([job.vault, (await body('/vaults')).length]).toEqual([vaults[3], 5])
})

test("a list's rows and the record's own answer may each have their own name for the key", async () => {
  const { body } = await open(
    {
      '/apps': { get: answers(list(ref('AppSummary'))), post: takes(object({ name: text }), ref('App')) },
      '/apps/{appId}': { parameters: [inPath('appId', text)], get: answers(ref('App')) },
    },
    {
      AppSummary: object({ id: text, name: text, state: text }),
      App: object({ appId: text, name: text, state: text, notes: text }),
    },
  )
  const made = await body('POST /apps', { json: { name: 'Mine' } })
  const rows = await body('/apps')
  expect(rows.at(-1)).toMatchObject({ id: made.appId, name: 'Mine' })
  expect(await body(`/apps/${rows[1].id}`)).toMatchObject({ appId: rows[1].id, name: rows[1].name })
})

test('of two kinds with one noun, a field means the one whose keys it can hold', async () => {
  const uuid = { ...text, format: 'uuid' }
  const { body } = await open(
    {
      ...collection('/marketing/segments', 'Audience', { key: inPath('id', uuid) }),
      ...collection('/contacts/segments', 'Slice'),
      ...collection('/campaigns', 'Campaign'),
    },
    {
      Audience: object({ id: uuid, name: text, query: text }),
      Slice: object({ id: integer, label: text, size: integer }),
      Campaign: object({ id: integer, name: text, segmentId: uuid }),
    },
  )
  const segments = ids(await body('/marketing/segments'))
  expect(segments).toEqual(expect.arrayContaining(ids(await body('/campaigns'), 'segmentId')))
})

test.for(['TotalRows', 'rowCount', 'recordsTotal', 'totalDocs', 'numFound'])('%s is the total', async (name) => {
  const page = object({ data: list(object({ id: integer, name: text })), paging: object({ [name]: integer }) })
  const parameters = [inQuery('page'), inQuery('pageSize')]
  const { body } = await open({
    '/cars': { get: answers(page, { parameters }), post: takes(object({ name: text }), text) },
  })
  const totalOf = async () => (await body('/cars?pageSize=2')).paging[name]
  expect(await totalOf()).toBe(5)
  await body('POST /cars', { json: { name: 'Mine' } })
  expect(await totalOf()).toBe(6)
})

test('an id is no count, though a path below its record has its noun', async () => {
  const bare = { responses: { 204: {} } }
  const { body } = await open(
    {
      ...collection('/users', 'User'),
      ...collection('/logos', 'Logo'),
      ...collection('/clients', 'Client'),
      '/login': { post: takes(object({ name: text, password: text }), object({ token: text })) },
      '/clients/{id}/logo': { parameters: [inPath('id')], post: bare, delete: bare },
    },
    {
      User: object({ id: integer, name: text, email: text }),
      Logo: object({ id: integer, name: text, width: integer }),
      Client: object({ id: integer, name: text, id_logo: integer }),
    },
  )
  expect(ids(await body('/logos'))).toContain((await body('/clients/1')).id_logo)
})
