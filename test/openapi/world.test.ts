import { createMock } from 'entente'
import { loadContracts, serve, verify } from 'entente/node'
import { expect, test } from 'vitest'
import { bodyOf } from '../support/send.ts'
import {
  answers,
  description,
  inPath,
  inQuery,
  integer,
  json,
  list,
  object,
  ref,
  served,
  takes,
  text,
} from './described.ts'
import * as styles from './styles.ts'

const open = (api, entry = {}) => served({ 'main.json': { openapi: './api.json', ...entry }, 'api.json': api })
const ids = (rows, key = 'id') => rows.map((row) => row[key])

test('an id goes in and the record comes out, the same in every view', async () => {
  const { ask, body, mock } = await open(styles.spring)
  const category = await body('POST /categories', { json: { name: 'Teas' } })
  const tags = (await body('/tags')).slice(1, 3)
  const product = await body('POST /products', {
    json: { name: 'Sencha', price: 9, categoryId: category.id, tagIds: ids(tags) },
  })
  expect(product).toMatchObject({ categoryName: 'Teas', category: { id: category.id, productCount: 1 }, tags })

  await ask(`DELETE /products/${product.id}/tags/${tags[0].id}`)
  await ask(`PUT /products/${product.id}/tags/5`)
  expect([ids(await body(`/products/${product.id}/tags`)), (await body('/tags')).length]).toEqual([[tags[1].id, 5], 5])

  await ask(`PUT /categories/${category.id}`, { json: { name: 'Green teas' } })
  const row = { id: product.id, name: 'Sencha', price: 9, categoryName: 'Green teas' }
  expect(await body(`/categories/${category.id}/products`)).toEqual([row])
  expect((await body(`/products?categoryId=${category.id}`)).content).toEqual([row])
  expect((await body('POST /products/search', { json: { query: 'sench' } })).content).toEqual([row])
  expect(await body(`/products/${product.id}/details`)).toEqual(await body(`/products/${product.id}`))
  const { newest, topCategory } = await body('/dashboard')
  expect((await body('/products')).content).toEqual(expect.arrayContaining(newest))
  expect(await body('/categories')).toContainEqual(topCategory)
  expect(mock.calls().flatMap(({ breaches = [] }) => breaches)).toEqual([])
})

test('a part has its own path, an order is sent with its lines, and a create may answer with the id alone', async () => {
  const { ask, body } = await open(styles.spring)
  const { dimensions, name } = await body('/products/2')
  await ask('PATCH /products/2/dimensions', { json: { width: 777 } })
  expect(await body('/products/2/dimensions')).toEqual({ ...dimensions, width: 777 })
  expect((await body('/products/2')).dimensions.width).toBe(777)
  const id = await body('POST /orders', { json: { items: [{ productId: 2, quantity: 3 }] } })
  expect(await body(`/orders/${id}`)).toEqual({ id, items: [{ productId: 2, productName: name, quantity: 3 }] })
})

test("Spring's sort and operators", async () => {
  const { body } = await open(styles.spring)
  const names = async (query) => ids((await body(`/products?${query}`)).content, 'name')
  const all = (await body('/products')).content.sort((a, b) => b.price - a.price)
  expect(await names('sort=price,desc&size=2&page=1')).toEqual(ids(all.slice(2, 4), 'name'))
  expect(await names(`minPrice=${all[1].price}&sort=price,desc`)).toEqual(ids(all.slice(0, 2), 'name'))
  expect(await names(`name.contains=${all[3].name.slice(1).toUpperCase()}`)).toEqual([all[3].name])
})

test("Django's keys, references, ordering and lookups", async () => {
  const { body } = await open(styles.django)
  const vehicle = await body('POST /api/vehicles/', { json: { plate: 'TEA 1' } })
  const trip = (place, km, started) => body('POST /api/trips/', { json: { vehicle: vehicle.pk, place, km, started } })
  const [near, far] = [
    await trip('Uji', 5000, '2030-01-01T00:00:00Z'),
    await trip('Assam', 9000, '2031-01-01T00:00:00Z'),
  ]
  expect(far).toMatchObject({ vehicle: { ...vehicle, trips_count: 2 }, created_by: (await body('/api/auth/user/')).pk })
  const found = async (query) => ids((await body(`/api/trips/?${query}`)).results, 'pk')
  expect(await found(`vehicle=${vehicle.pk}&ordering=-km`)).toEqual([far.pk, near.pk])
  for (const query of ['vehicle__plate=TEA 1&km__gte=5000&km__lt=9000', 'place__icontains=UJ', 'place=Uji'])
    expect(await found(query)).toEqual([near.pk])
  expect(await found('started_after=2030-06-01T00:00:00Z')).toEqual([far.pk])
  expect(await found(`pk__in=1,${far.pk}`)).toEqual([1, far.pk])
})

test('verbs in paths, a singular item path, and keys that are not called id', async () => {
  const { ask, body } = await open(styles.verbs)
  const { noteID } = await body('POST /notes/add', { json: { title: 'Buy tea' } })
  await ask(`POST /notes/${noteID}/edit/`, { json: { title: 'Buy more tea' } })
  const note = await body(`/note/${noteID}`)
  expect([note.title, (await body('/notes/list')).at(-1)]).toEqual(['Buy more tea', note])
  expect(ids(await body('/notebooks/getNotebooks'), '_id')).toContain(note.notebookID)
  await ask(`POST /notes/${noteID}/delete/`)
  expect((await ask(`/note/${noteID}`)).status).toBe(404)
})

test('with no response schema, a record is what its requests send', async () => {
  const { app, ask, body } = await open(styles.nest)
  const cat = await body('POST /cats', { json: { name: 'Mochi', age: 2 } })
  await ask(`PATCH /cats/${cat.id}`, { json: { age: 3 } })
  expect((await body('/cats')).at(-1)).toEqual({ id: cat.id, name: 'Mochi', age: 3 })
  const json = { email: 'kim@shop.test', password: 'tea' }
  const user = await body('POST /auth/register', { json: { ...json, name: 'Kim' } })
  const headers = { authorization: `Bearer ${(await body('POST /auth/login', { json })).access_token}` }
  expect([user, await body('/auth/profile', { headers })]).toEqual(
    Array(2).fill({ id: 6, email: json.email, name: 'Kim' }),
  )
  expect((await app.run(['check', 'main.json'])).output).toContain('No schema describes this answer')
})

test("JSON:API's relationships, links, memberships, and the names of stores", async () => {
  const { ask, body, contracts } = await open(styles.keyed)
  const person = (await body('/people')).data[3]
  const relationships = { author: { data: { type: 'people', id: person.id } } }
  const post = await body('POST /posts', {
    json: { data: { type: 'posts', attributes: { title: 'Tea' }, relationships } },
  })
  expect(post.data.relationships).toEqual(relationships)
  expect((await body(`/posts?filter[author]=${person.id}&filter[title]=Tea`)).data).toEqual([post.data])

  const players = ids((await body('/players')).data)
  expect(players).toEqual(expect.arrayContaining(ids((await body('/teams')).data, 'captain')))
  const { data: kim } = await body('POST /players', { json: { name: 'Kim' } })
  await ask(`PUT /teams/2/members/${kim.id}`)
  expect((await body('/teams/2/members')).data).toContainEqual(kim)
  await ask(`DELETE /teams/2/members/${kim.id}`)
  expect((await body('/teams/2/members')).data).not.toContainEqual(kim)
  expect((await body('/players')).data).toContainEqual(kim)
  expect(contracts.find(({ store }) => store?.name === 'playerPhotos').store.formerly).toEqual([
    { name: 'photos2', fields: { _players: 'playerId' } },
  ])
})

test('a cart, a wishlist and "my" orders are those of whoever asks', async () => {
  const { ask, body } = await open(styles.aspnet)
  const { token, user } = (await body('POST /Auth/Login', { json: { email: 'kim@shop.test', password: 'tea' } })).data
  const kim = (line, json?) => body(line, { json, headers: { authorization: `Bearer ${token}` } })
  const { price } = await body('/Product/GetById/2')
  const cart = await kim('POST /Cart/Items', { productId: 2, quantity: 2 })
  expect(cart).toMatchObject({ total: 2 * price, items: [{ productId: 2, unitPrice: price }] })
  expect([await kim('/Cart'), (await body('/Cart')).items]).toEqual([cart, []])
  const order = await kim('POST /Orders/Checkout', { address: 'Uji' })
  expect([order, await kim('/Orders/My')]).toEqual([{ id: 6, userId: user.id, address: 'Uji' }, [order]])
  await kim('DELETE /Cart')
  await kim('POST /Wishlist/3')
  expect([(await kim('/Cart')).items, ids(await kim('/Wishlist'))]).toEqual([[], [3]])
  await kim('DELETE /Wishlist/3')
  await ask('PUT /Brands/1', { json: { name: 'Uji', products: [] } })
  expect([await kim('/Wishlist'), (await body('/Product/GetAll')).length]).toEqual([[], 5])
})

test('an unknown id makes its record, and is refused under enforce', async () => {
  const json = { name: 'Sencha', categoryId: 77 }
  const lenient = await open(styles.spring)
  expect((await lenient.body('POST /products', { json })).category.id).toBe(77)
  expect(ids(await lenient.body('/categories'))).toContain(77)
  const { ask } = await open(styles.spring, { enforce: true })
  const statuses = [
    await ask('POST /products', { json }),
    await ask('/products/77'),
    await ask('/categories/77/products'),
  ]
  expect(ids(statuses, 'status')).toEqual([422, 404, 404])
})

test('stores and actions are laid over the inferred ones, and check --explain prints the model', async () => {
  const { app, ask, body } = await open(styles.fastapi, {
    stores: { users: { records: [{ email: 'kim@shop.test', is_superuser: true }], count: 12 } },
    operations: {
      listItems: { action: { where: { owner_id: '{:user.id}' } } },
      archiveItem: { action: { update: 'items', set: { archived: true } } },
    },
  })
  const [me, items] = [await body('/users/me'), await body('/items/')]
  expect([me.email, (await body('/users/')).count]).toEqual(['kim@shop.test', 12])
  expect([ids(items.data, 'owner_id'), items.count]).toEqual([Array(3).fill(me.id), 3])
  const { id } = await body('POST /items/', { json: { title: 'Tea' } })
  expect((await ask(`POST /items/${id}/archive`)).body).toEqual({ id, title: 'Tea', archived: true, owner_id: me.id })

  const { output } = await app.run(['check', 'api.json', '--explain'])
  expect(output).toContain(
    'items (key id, first records: 5)\n  ref     owner_id → users\n  list    GET /items/ (listItems)',
  )
  expect(output).toMatch(
    /Sign-in: lenient.*\n {2}users {3}users\n {2}token {3}header authorization\n {2}in {6}POST \/login/,
  )
  expect(output).toContain('keep nothing:\n  POST /items/:id/archive (archiveItem)\n  POST /utils/test-email\n')
  await expect(open(styles.fastapi, { stores: { user: { count: 1 } } })).rejects.toThrow(/no store "user".*"users"/s)
})

test("a store and a sign-in of one's own keep their place beside a description", async () => {
  const { ask, body, mock } = await served({
    'main.yaml': `
- store: { name: users, fields: { nick: name }, count: 1 }
- namespace: /v1
  auth: { store: users }
  contracts: [{ openapi: ./api.json }]`,
    'api.json': styles.fastapi,
  })
  expect([(await ask('/v1/items/')).status, mock.store('users').list()]).toEqual([
    401,
    [{ id: 1, nick: expect.any(String) }],
  ])
  mock.signIn(1)
  expect((await body('/v1/users/')).count).toBe(5)
})

test('records that refer to each other in a ring are the same at every depth, and the answer ends', async () => {
  const node = (next, more = {}) => object({ id: integer, name: text, next: ref(next), ...more }, ['id', 'name'])
  const { body } = await open(
    description(
      { '/cups': { get: answers(list(ref('Cup'))) }, '/pots': { get: answers(list(ref('Pot'))) } },
      { Cup: node('Pot'), Pot: node('Cup', { spare: { anyOf: [integer, ref('Cup')] } }) },
    ),
  )
  const [[cup], pots] = [await body('/cups'), await body('/pots')]
  expect(cup.next.next).toMatchObject({ id: cup.id, name: cup.name, next: { name: pots[0].name } })
  expect([cup.next.spare, cup.next.next.next.next]).toEqual([expect.any(Number), undefined])
})

test.for(Object.entries(styles))(
  '%s passes check and verify, and import --state writes the same world',
  async ([, api]) => {
    const { app, contracts, mock } = await served({ 'api.json': api })
    expect((await app.run(['import', 'api.json', '--out', 'out', '--state'])).code).toBe(0)
    expect((await app.run(['check', 'out'])).output).toMatch(/0 errors, 0 warnings/)
    const imported = createMock(await loadContracts(app.path('out')))
    for (const path of Object.keys(api.paths).filter((one) => api.paths[one].get && !one.includes('{')))
      expect(await bodyOf(imported, path)).toEqual(await bodyOf(mock, path))
    const server = await serve(contracts, { port: 0 })
    const { results } = await verify(contracts, { target: server.url }).finally(() => server.close())
    expect(results.filter(({ outcome }) => outcome === 'failed')).toEqual([])
    expect(results.filter(({ outcome }) => outcome === 'passed').length).toBeGreaterThan(3)
  },
)

test('one id and a list of ids of the same kind are both references, and an embedded child names its holder', async () => {
  const crud = (name) => ({
    [`/${name.toLowerCase()}s`]: { get: answers(list(ref(name))), post: takes(ref(name), ref(name)) },
    [`/${name.toLowerCase()}s/{id}`]: { parameters: [inPath('id')], get: answers(ref(name)) },
  })
  const { body } = await open(
    description(
      { ...crud('Contact'), ...crud('Deal') },
      {
        Contact: object({ id: integer, name: text }),
        Deal: object({ id: integer, contact_id: integer, contact_ids: list(integer), history: list(ref('Audit')) }),
        Audit: object({ id: integer, dealId: integer, note: text, author: text }),
      },
    ),
  )
  const [contacts, deals] = [ids(await body('/contacts')), await body('/deals')]
  expect(contacts).toEqual(expect.arrayContaining(deals.flatMap((deal) => [deal.contact_id, ...deal.contact_ids])))
  expect(deals[0].history.length).toBeGreaterThan(0)
  for (const { id, history } of deals) expect(ids(history, 'dealId')).toEqual(history.map(() => id))
})

test('what is inferred never keeps a description from loading', async () => {
  const empty = { responses: { 200: {}, 202: {} } }
  const { ask, mock } = await open(
    description(
      {
        '/lines': { get: answers(list(ref('Line'))), post: takes(object({ quantity: integer }), ref('Line')) },
        '/lines/{id}': { parameters: [inPath('id')], get: answers(ref('Line')) },
        '/jobs': { post: { requestBody: json(object({ title: text })), ...empty } },
        '/jobs/{id}': { parameters: [inPath('id')], get: { operationId: 'getJob', ...empty } },
      },
      { Line: object({ id: integer, parentId: integer, name: text, quantity: integer }) },
    ),
  )
  expect((await ask('/lines/1')).body).toMatchObject({ id: 1, name: expect.any(String) })
  mock.pin('getJob', '202')
  expect((await ask('/jobs/1')).status).toBe(202)
})

test('a parameter that follows another is the extension', async () => {
  const page = (name, values) => ({
    parameters: [inPath('id'), inPath(name, { type: 'string', enum: values })],
    get: answers(object({ id: integer })),
  })
  const { body } = await open(
    description({
      '/pages/{id}{extension}': page('extension', ['.json']),
      '/files/{id}{.format}': page('.format', ['json']),
    }),
  )
  expect([await body('/pages/12.json'), await body('/files/34.json')]).toEqual([{ id: 12 }, { id: 34 }])
})

test('"me" is found where examples are blank, and where nobody signs in', async () => {
  const blank = { ...object({ id: text, email: text }), example: { id: '', email: '' } }
  const users = await open(
    description(
      {
        '/users/me': { get: answers(ref('User')) },
        '/users/{id}': { parameters: [inPath('id', text)], get: answers(ref('User')) },
      },
      { User: blank },
    ),
  )
  expect(await users.body('/users/me')).toEqual({ id: expect.stringMatching(/./), email: expect.stringMatching(/@/) })

  const tenant = [inPath('tenant', text)]
  const consumers = await open(
    description(
      {
        '/consumers/{tenant}': { parameters: tenant, post: takes(object({ name: text }), ref('Consumer')) },
        '/consumers/{tenant}/me/preferences': {
          parameters: tenant,
          get: answers(object({ marketing: ref('Preference') })),
        },
        '/consumers/{tenant}/me/preferences/{type}': {
          parameters: [...tenant, inPath('type', text)],
          get: answers(ref('Preference')),
          put: takes(ref('Preference'), ref('Preference')),
        },
      },
      { Consumer: object({ id: integer, name: text }), Preference: object({ channel: text, note: text }) },
    ),
  )
  expect((await consumers.ask('/consumers/uk/me/preferences')).status).toBe(200)
})

test('a field of the format "url" can hold a generated picture', async () => {
  const { body, mock } = await open(
    description({ '/cover': { get: answers(object({ image: { ...text, format: 'url' } })) } }),
  )
  expect((await body('/cover')).image).toMatch(/^data:image\//)
  expect(mock.calls()[0].breaches).toBeUndefined()
})

test('a request may call a field what the path calls it, and a sort may spell it in its own way', async () => {
  const { ask, body } = await open(
    description(
      {
        '/tags': {
          get: answers(list(ref('Tag')), { parameters: [inQuery('sort', text)] }),
          post: takes(object({ tag_name: text, message: text }), ref('Tag')),
        },
        '/tags/{tag_name}': { parameters: [inPath('tag_name', text)], get: answers(ref('Tag')) },
      },
      { Tag: object({ name: text, message: text, updated_at: { ...text, format: 'date-time' } }) },
    ),
  )
  await ask('POST /tags', { json: { tag_name: 'v2', message: 'Second' } })
  expect(await body('/tags/v2')).toMatchObject({ name: 'v2', message: 'Second' })
  expect(await body('/tags?sort=Message')).toEqual(await body('/tags?sort=message'))
  const times = ids(await body('/tags'), 'updated_at').sort()
  expect(ids(await body('/tags?sort=updated_desc'), 'updated_at')).toEqual(times.reverse())
})
