/** Descriptions in the manner of the generators that teams use. */
import { answers, description, inPath, inQuery, integer, json, list, object, ref, takes, text } from './described.ts'

const flag = { type: 'boolean' }
const number = { type: 'number' }
const uuid = { ...text, format: 'uuid' }
const time = { ...text, format: 'date-time' }
const readOnly = (schema) => ({ ...schema, readOnly: true })
const orNull = (schema) => ({ anyOf: [schema, { type: 'null' }] })
const partial = (properties) => object(properties, [])
const sends = (body, status = 204) => ({ requestBody: { required: true, ...json(body) }, responses: { [status]: {} } })
const gone = { responses: { 204: {} } }
const byId = (schema = integer, name = 'id') => ({ parameters: [inPath(name, schema)] })
const filters = (...names) => ({
  parameters: names.map((one) => (Array.isArray(one) ? inQuery(...one) : inQuery(one, text))),
})

function secured(paths, schemas, securitySchemes, open = []) {
  const security = Object.keys(securitySchemes).map((name) => ({ [name]: [] }))
  for (const [path, item] of Object.entries(paths))
    for (const method of ['get', 'post', 'put', 'patch', 'delete'])
      if (item[method] && !open.includes(path)) item[method] = { ...item[method], security }
  return { ...description(paths), components: { schemas, securitySchemes } }
}

const form = (schema) => ({ required: true, content: { 'application/x-www-form-urlencoded': { schema } } })

export const fastapi = secured(
  {
    '/login/access-token': {
      post: answers(ref('Token'), { requestBody: form(object({ username: text, password: text })) }),
    },
    '/users/signup': { post: takes(ref('UserRegister'), ref('UserPublic')) },
    '/users/': {
      get: answers(ref('UsersPublic'), filters(['skip'], ['limit'])),
      post: takes(ref('UserCreate'), ref('UserPublic')),
    },
    '/users/me': {
      get: answers(ref('UserPublic')),
      patch: takes(partial({ full_name: orNull(text) }), ref('UserPublic')),
      delete: answers(ref('Message')),
    },
    '/users/me/password': { patch: takes(object({ current_password: text, new_password: text }), ref('Message')) },
    '/users/{user_id}': { ...byId(uuid, 'user_id'), get: answers(ref('UserPublic')), delete: answers(ref('Message')) },
    '/items/': {
      get: answers(object({ data: list(ref('ItemPublic')), count: integer }), { operationId: 'listItems' }),
      post: takes(ref('ItemCreate'), ref('ItemPublic')),
    },
    '/items/{id}': { ...byId(uuid), get: answers(ref('ItemPublic')), delete: answers(ref('Message')) },
    '/items/{id}/archive': { ...byId(uuid), post: answers(ref('ItemPublic'), { operationId: 'archiveItem' }) },
    '/utils/test-email': { post: answers(ref('Message')) },
  },
  {
    HTTPValidationError: partial({ detail: list(text) }),
    Message: object({ message: text }),
    Token: object({ access_token: text, token_type: { ...text, default: 'bearer' } }),
    UserRegister: object({ email: text, password: text }),
    UserCreate: object({ email: text, password: text, is_superuser: flag }, ['email', 'password']),
    UserPublic: object({ id: uuid, email: text, is_active: flag, is_superuser: flag, full_name: orNull(text) }, [
      'id',
      'email',
    ]),
    UsersPublic: object({ data: list(ref('UserPublic')), count: integer }),
    ItemCreate: object({ title: text }),
    ItemPublic: object({ id: uuid, title: text, archived: flag, owner_id: uuid }),
  },
  { oauth: { type: 'oauth2', flows: { password: { tokenUrl: '/login/access-token', scopes: {} } } } },
  ['/login/access-token', '/users/signup'],
)

const paginated = (name) => object({ count: integer, next: orNull(text), results: list(ref(name)) })

export const django = secured(
  {
    '/api/token/': { post: takes(object({ username: text, password: text }), object({ access: text, refresh: text })) },
    '/api/token/refresh/': { post: takes(object({ refresh: text }), object({ access: text })) },
    '/api/auth/logout/': { post: gone },
    '/api/auth/user/': { get: answers(ref('UserDetails')) },
    '/api/vehicles/': { get: answers(paginated('Vehicle')), post: takes(ref('Vehicle'), ref('Vehicle')) },
    '/api/vehicles/{id}/': {
      ...byId(),
      get: answers(ref('Vehicle')),
      patch: takes(partial({ plate: text }), ref('Vehicle')),
    },
    '/api/trips/': {
      get: answers(
        paginated('Trip'),
        filters(
          'ordering',
          ['vehicle'],
          'vehicle__plate',
          'place__icontains',
          'place',
          ['km__gte'],
          ['km__lt'],
          ['started_after', time],
          ['pk__in', list(integer), { explode: false }],
        ),
      ),
      post: takes(ref('TripRequest'), ref('Trip')),
    },
    '/api/trips/{id}/': { ...byId(), get: answers(ref('Trip')) },
  },
  {
    UserDetails: object({ pk: readOnly(integer), username: text, email: text }),
    Vehicle: object({ pk: readOnly(integer), plate: text, trips_count: readOnly(integer) }),
    TripRequest: object({ vehicle: integer, place: text, km: integer, started: time }),
    Trip: object({
      pk: readOnly(integer),
      vehicle: ref('Vehicle'),
      place: text,
      km: integer,
      started: time,
      created_by: readOnly(integer),
    }),
  },
  { jwt: { type: 'http', scheme: 'bearer' } },
  ['/api/token/', '/api/token/refresh/'],
)

const pageable = inQuery('pageable', partial({ page: { ...integer, minimum: 0 }, size: integer, sort: list(text) }), {
  required: true,
})
const page = (name) => partial({ content: list(ref(name)), totalElements: integer, number: integer })

export const spring = description(
  {
    '/categories': { get: answers(list(ref('CategoryDto'))), post: takes(object({ name: text }), ref('CategoryDto')) },
    '/categories/{id}': { ...byId(), put: takes(object({ name: text }), ref('CategoryDto')), delete: gone },
    '/categories/{id}/products': { ...byId(), get: answers(list(ref('ProductSummaryDto'))) },
    '/products': {
      get: answers(page('ProductSummaryDto'), {
        parameters: [pageable, inQuery('categoryId'), inQuery('minPrice', number), inQuery('name.contains', text)],
      }),
      post: takes(ref('CreateProductRequest'), ref('ProductDto')),
    },
    '/products/search': { post: takes(partial({ query: text }), page('ProductSummaryDto')) },
    '/products/{productId}': { ...byId(integer, 'productId'), get: answers(ref('ProductDto')) },
    '/products/{productId}/details': { ...byId(integer, 'productId'), get: answers(ref('ProductDto')) },
    '/products/{productId}/dimensions': {
      ...byId(integer, 'productId'),
      get: answers(ref('Dimensions')),
      patch: sends(ref('Dimensions')),
    },
    '/products/{productId}/tags': { ...byId(integer, 'productId'), get: answers(list(ref('Tag'))) },
    '/products/{productId}/tags/{tagId}': {
      parameters: [inPath('productId'), inPath('tagId')],
      put: gone,
      delete: gone,
    },
    '/tags': { get: answers(list(ref('Tag'))) },
    '/orders': { post: takes(object({ items: list(object({ productId: integer, quantity: integer })) }), integer) },
    '/orders/{id}': { ...byId(), get: answers(ref('OrderDto')) },
    '/dashboard': {
      get: answers(
        object({ newest: list(ref('ProductSummaryDto')), topCategory: ref('CategoryDto'), visits: integer }),
      ),
    },
  },
  {
    Tag: object({ id: integer, label: text }),
    Dimensions: partial({ width: integer, height: integer }),
    CategoryDto: partial({ id: integer, name: text, productCount: integer }),
    CreateProductRequest: object({ name: text, price: number, categoryId: integer, tagIds: list(integer) }, [
      'name',
      'categoryId',
    ]),
    ProductSummaryDto: partial({ id: integer, name: text, price: number, categoryName: text }),
    ProductDto: partial({
      ...{ id: integer, name: text, price: number, dimensions: ref('Dimensions'), tags: list(ref('Tag')) },
      ...{ categoryId: integer, categoryName: text, category: ref('CategoryDto') },
    }),
    OrderDto: object({
      id: integer,
      items: list(object({ productId: integer, productName: text, quantity: integer })),
    }),
  },
)

const note = object({ noteID: integer, title: text, notebookID: integer })

/** Verbs in its paths, and a session in a cookie. */
export const verbs = description({
  '/signin': {
    post: {
      ...sends(object({ email: text, password: text })),
      responses: { 204: { headers: { 'Set-Cookie': { schema: text, example: 'sid=abc; Path=/' } } } },
    },
  },
  '/signout': { post: gone },
  '/me': {
    get: answers(object({ id: integer, email: text }), {
      parameters: [{ name: 'sid', in: 'cookie', required: true, schema: text }],
    }),
  },
  '/notes/list': { get: answers(list(note)) },
  '/notes/add': { post: takes(object({ title: text }), object({ noteID: integer, url: text })) },
  '/note/{id}': { ...byId(), get: answers(note) },
  '/notes/{id}/edit/': { ...byId(), post: sends(object({ title: text })) },
  '/notes/{id}/delete/': { ...byId(), post: gone },
  '/notebooks/getNotebooks': { get: answers(list(object({ _id: integer, name: text }))) },
})

/** Requests have schemas, and answers have none. */
export const nest = secured(
  {
    '/auth/register': { post: sends(ref('CreateUserDto'), 201) },
    '/auth/login': { post: sends(object({ email: text, password: text }), 201) },
    '/auth/profile': { get: { responses: { 200: {} } } },
    '/cats': { get: { responses: { 200: {} } }, post: sends(ref('CreateCatDto'), 201) },
    '/cats/{id}': {
      ...byId(text),
      get: { responses: { 200: {} } },
      patch: sends(partial({ age: integer }), 200),
      delete: { responses: { 200: {} } },
    },
    '/health': { get: { responses: { 200: {} } } },
  },
  {
    CreateUserDto: object({ email: text, password: text, name: text }),
    CreateCatDto: object({ name: text, age: integer }),
  },
  { bearer: { type: 'http', scheme: 'bearer' } },
  ['/auth/register', '/auth/login', '/health'],
)

const cart = answers(ref('Cart'))

/** Its entities refer to each other both ways, and serve for requests too. */
export const aspnet = secured(
  {
    '/Auth/Login': {
      post: takes(
        object({ email: text, password: text }),
        object({ success: flag, data: object({ token: text, user: ref('UserDto') }) }),
      ),
    },
    '/Product/GetAll': { get: answers(list(ref('Product'))) },
    '/Product/GetById/{id}': { ...byId(), get: answers(ref('Product')) },
    '/Brands/{id}': { ...byId(), get: answers(ref('Brand')), put: sends(ref('Brand')) },
    '/Cart': { get: cart, delete: gone },
    '/Cart/Items': { post: takes(object({ productId: integer, quantity: integer }), ref('Cart')) },
    '/Orders/Checkout': { post: takes(object({ address: text }), ref('Order')) },
    '/Orders': { get: answers(list(ref('Order'))) },
    '/Orders/My': { get: answers(list(ref('Order'))) },
    '/Wishlist': { get: answers(list(ref('Product'))) },
    '/Wishlist/{productId}': { ...byId(integer, 'productId'), post: gone, delete: gone },
  },
  {
    UserDto: object({ id: uuid, email: text, role: { ...text, enum: ['Customer', 'Admin'] } }),
    Product: partial({ id: integer, name: text, price: number, brandId: integer, brand: ref('Brand') }),
    Brand: partial({ id: integer, name: text, products: list(ref('Product')) }),
    Cart: object({ id: integer, total: number, items: list(ref('CartItem')) }),
    CartItem: object({ id: integer, productId: integer, unitPrice: number, quantity: integer }),
    Order: object({ id: integer, userId: uuid, address: text }),
  },
  { bearer: { type: 'http', scheme: 'bearer' } },
  ['/Auth/Login'],
)

const data = (schema) => object({ data: schema })
const resource = (type, attributes, more = {}) =>
  object({ type: { const: type }, id: text, attributes: object(attributes), ...more }, ['type', 'attributes'])
const author = { relationships: object({ author: data(object({ type: { const: 'people' }, id: text })) }) }

/** JSON:API, with an API key. Its teams and their members are in the manner of Laravel. */
export const keyed = secured(
  {
    '/posts': {
      get: answers(
        data(list(ref('Post'))),
        filters('filter[author]', 'filter[title]', 'sort', ['page[size]'], ['page[number]']),
      ),
      post: takes(data(ref('Post')), data(ref('Post'))),
    },
    '/people': { get: answers(data(list(ref('Person')))) },
    '/people/{id}': { ...byId(text), get: answers(data(ref('Person'))) },
    '/teams': { get: answers(data(list(ref('TeamResource')))) },
    '/teams/{team}': {
      ...byId(integer, 'team'),
      get: {
        responses: {
          200: {
            ...json(data(ref('TeamResource'))),
            links: { lead: { operationId: 'getPlayer', parameters: { player: '$response.body#/data/captain' } } },
          },
        },
      },
    },
    '/players': {
      get: answers(data(list(ref('PlayerResource')))),
      post: takes(object({ name: text }), data(ref('PlayerResource'))),
    },
    '/players/{player}': {
      ...byId(integer, 'player'),
      get: answers(data(ref('PlayerResource')), { operationId: 'getPlayer' }),
    },
    '/teams/{team}/members': { ...byId(integer, 'team'), get: answers(data(list(ref('PlayerResource')))) },
    '/teams/{team}/members/{player}': { parameters: [inPath('team'), inPath('player')], put: gone, delete: gone },
    '/teams/{team}/photos': {
      ...byId(integer, 'team'),
      get: answers(list(ref('TeamPhoto'))),
      post: takes(object({ url: text }), ref('TeamPhoto')),
    },
    '/players/{player}/photos': {
      ...byId(integer, 'player'),
      get: answers(list(ref('PlayerPhoto'))),
      post: takes(object({ url: text }), ref('PlayerPhoto')),
    },
  },
  {
    Post: resource('posts', { title: text }, author),
    Person: resource('people', { name: text }),
    TeamResource: object({ id: integer, name: text, captain: integer }),
    PlayerResource: object({ id: integer, name: text }),
    TeamPhoto: object({ id: integer, url: text }),
    PlayerPhoto: object({ id: integer, url: text }),
  },
  { key: { type: 'apiKey', in: 'query', name: 'api_key' } },
)
