import { expect, test } from 'vitest'
import { answers, description, integer, json, list, object, ref, served, takes, text } from './described.ts'

const Tea = object(
  { id: integer, title: text, email: { ...text, format: 'email' }, lines: list(object({ sku: text })) },
  ['title'],
)
const map = { type: 'object', additionalProperties: list(text) }
const problem = { type: text, title: text, status: integer }
const REQUIRED = 'This field is required.'

test.for([
  [
    'FastAPI',
    {
      HTTPValidationError: object({
        detail: list(object({ loc: list({ anyOf: [text, integer] }), msg: text, type: text })),
      }),
    },
    {
      detail: [
        { loc: ['body', 'title'], msg: 'Field required', type: 'missing' },
        { loc: ['body', 'lines', 0, 'sku'] },
      ],
    },
    ['detail'],
  ],
  [
    'Laravel',
    { Invalid: object({ message: text, errors: map }) },
    {
      message: 'The title field is required. (and 1 more)',
      errors: { title: ['The title field is required.'], 'lines.0.sku': ['The lines.0.sku field is required.'] },
    },
    ['message'],
  ],
  [
    'Django',
    { Invalid: object({ title: list(text), email: list(text) }, []), PatchedTea: Tea },
    { title: [REQUIRED] },
    ['detail'],
  ],
  [
    'Spring',
    { Invalid: object({ status: integer, errors: list(object({ field: text, defaultMessage: text })) }) },
    { status: 422, errors: [{ field: 'title', defaultMessage: REQUIRED }, { field: 'lines[0].sku' }] },
    ['status'],
  ],
  [
    'ASP.NET',
    { ValidationProblemDetails: object({ ...problem, errors: map }) },
    { type: 'about:blank', errors: { Title: ['The Title field is required.'], 'Lines[0].Sku': [expect.any(String)] } },
    ['type', 'title', 'status'],
  ],
])('failures have the shape of %s, and name the real fields', async ([, schemas, invalid, missingKeys]) => {
  const post = takes(ref('Tea'), ref('Tea'))
  post.responses[422] = json(ref(Object.keys(schemas)[0]))
  const paths = {
    '/teas': { get: answers(list(ref('Tea'))), post },
    '/teas/{id}': { get: answers(ref('Tea')), delete: { responses: { 204: {} } } },
  }
  const { ask, body, mock } = await served({ 'api.json': description(paths, { ...schemas, Tea }) })
  const refused = await body('POST /teas', { json: { lines: [{}] } })
  expect(refused).toMatchObject(invalid)
  expect(JSON.stringify(refused)).not.toContain('email')
  await ask('DELETE /teas/1')
  const missing = await ask('/teas/1')
  expect([missing.status, Object.keys(missing.body)]).toEqual([404, missingKeys])
  expect(mock.calls().flatMap(({ breaches = [] }) => breaches)).toEqual([])
})

test("a Django API that documents no failure gets its framework's", async () => {
  const paths = { '/teas': { post: takes(ref('Tea'), ref('Tea')) } }
  const { ask } = await served({ 'api.json': description(paths, { Tea, PatchedTea: Tea }) })
  expect(await ask('POST /teas', { json: {} })).toMatchObject({ status: 400, body: { title: [REQUIRED] } })
})

test("a failure's code of text names the status", async () => {
  const failure = { description: '', content: { 'application/json': { schema: object({ code: text }, ['code']) } } }
  const { ask } = await served({
    'api.json': description({ '/teas': { get: { responses: { 200: json(list(text)), 404: failure } } } }),
  })
  expect((await ask('GET /teas', { headers: { prefer: 'code=404' } })).body).toEqual({ code: 'not_found' })
})

test('rows are believable, and differ where a field has an example or an x-faker', async () => {
  const row = object({
    stock: { type: 'number' },
    source_ips: list(text),
    weight: { ...integer, example: 250 },
    blurb: { ...text, example: 'Fine green tea' },
    status: { ...text, example: 'brewing' },
    first: { ...text, 'x-faker': 'name.firstName' },
    amount: { type: 'number', 'x-faker': { 'finance.amount': [100, 200] } },
    odd: { ...text, 'x-faker': 'no.suchThing' },
    photo: { ...text, format: 'uri', maxLength: 200, example: 'https://example.com/a.png' },
    logo: { ...text, pattern: '^https:' },
  })
  const { body, app } = await served({ 'api.json': description({ '/rows': { get: answers(list(row)) } }) })
  const rows = await body('/rows')
  const kinds = (key) => new Set(rows.map((one) => one[key])).size
  expect(rows[0]).toMatchObject({ weight: 250, blurb: 'Fine green tea' })
  expect(['weight', 'blurb', 'first', 'amount', 'photo', 'status'].map(kinds)).toEqual([5, 5, 5, 5, 5, 1])
  for (const { stock, source_ips: ips, first, amount, photo, logo } of rows) {
    expect([Number.isInteger(stock), amount >= 100 && amount <= 200]).toEqual([true, true])
    expect(`${ips[0]} ${first} ${photo} ${logo}`).toMatch(/^192\.0\.2\.\d+ [A-Z]\w+ data:image\/\S+ https:\S+jpg$/)
  }
  expect((await app.run(['check', 'api.json'])).output).toContain('x-faker')
})

test('an image response is an image, and Prefer chooses a status or an example', async () => {
  const bytes = (type) => ({
    get: { responses: { 200: { content: { [type]: { schema: { ...text, format: 'binary' } } } } } },
  })
  const named = (names) => ({
    content: {
      'application/json': { examples: Object.fromEntries(names.map(([name, is]) => [name, { value: { is } }])) },
    },
  })
  const responses = {
    200: named([
      ['one', 1],
      ['two', 2],
    ]),
    404: named([
      ['gone', 3],
      ['two', 4],
    ]),
  }
  const paths = {
    '/a': bytes('image/png'),
    '/b': bytes('image/jpeg'),
    '/c': bytes('image/*'),
    '/d/thumbnail': bytes('*/*'),
  }
  const { ask } = await served({ 'api.json': description({ ...paths, '/tea': { get: { responses } } }) })
  const images = await Promise.all(Object.keys(paths).map((path) => ask(path)))
  expect(images.map(({ headers, body }) => `${headers.get('content-type')} ${/PNG|JFIF/.exec(body)}`)).toEqual([
    'image/png PNG',
    'image/jpeg JFIF',
    'image/png PNG',
    'image/png PNG',
  ])
  const wishes = ['return=minimal', 'example=two', 'code=404', 'code=404, example="two"', 'code=200', 'code=503']
  const given = await Promise.all(wishes.map((prefer) => ask('/tea', { headers: { prefer } })))
  expect(given.map(({ status, body }) => `${status} ${body.is ?? body.error}`)).toEqual([
    ...['200 1', '200 2', '404 3', '404 4', '200 1', '503 Service Unavailable'],
  ])
})
