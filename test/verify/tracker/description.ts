/** The tracker's OpenAPI description. As many real ones do, it marks few fields of its answers as required. */
const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
const object = (properties, required = undefined) => ({ type: 'object', properties, required })
const list = (items) => ({ type: 'array', items })
const json = (schema) => ({ description: '', content: { 'application/json': { schema } } })
const [text, integer] = [{ type: 'string' }, { type: 'integer' }]
const [email, time] = ['email', 'date-time'].map((format) => ({ ...text, format }))
const state = { ...text, enum: ['open', 'active', 'done'] }
const inQuery = (name, schema) => ({ name, in: 'query', schema })

const written = {
  title: { ...text, maxLength: 80 },
  notes: text,
  state,
  points: { ...integer, minimum: 1, maximum: 13 },
  urgent: { type: 'boolean' },
  tags: list(text),
  due: time,
}

const schemas = {
  Error: object({ error: object({ code: text, message: text }, ['code', 'message']) }, ['error']),
  User: object({ id: integer, email, name: text, role: { ...text, enum: ['admin', 'member'] } }),
  Session: object({ token: text, user: ref('User') }),
  Project: object({ id: integer, name: text, kind: { const: 'project' }, taskCount: integer }),
  Task: object({
    id: integer,
    ...written,
    state: { ...state, default: 'open' },
    projectId: integer,
    project: object({ id: integer, name: text }, ['id', 'name']),
    ownerId: integer,
    createdAt: time,
  }),
  Comment: object({ id: integer, text, taskId: integer }),
  Settings: object({ theme: text }),
}

function operation(operationId, status, answer, { body, errors = [], ...more } = {}) {
  const failures = [...(more.security ? [] : [401]), ...(body ? [422] : []), ...errors]
  const responses = { [status]: answer ? json(answer) : { description: '' } }
  for (const failure of failures) responses[failure] = json(ref('Error'))
  return { operationId, requestBody: body && { required: true, ...json(body) }, responses, ...more }
}

const at = (...names) => names.map((name) => ({ name, in: 'path', required: true, schema: integer, example: 1 }))
const onTask = { errors: [403, 404] }

const paths = {
  '/login': {
    post: operation('login', 200, ref('Session'), {
      security: [],
      errors: [401],
      body: object({ email, password: text }, ['email', 'password']),
    }),
  },
  '/register': {
    post: operation('register', 201, ref('Session'), {
      security: [],
      errors: [409],
      body: object({ email, name: text, password: text }, ['email', 'name', 'password']),
    }),
  },
  '/me': {
    get: operation('me', 200, ref('User')),
    patch: operation('updateMe', 200, ref('User'), { body: object({ name: text }) }),
    delete: operation('removeMe', 204),
  },
  '/projects': {
    get: operation('listProjects', 200, list(ref('Project'))),
    post: operation('createProject', 201, ref('Project'), { errors: [403], body: object({ name: text }, ['name']) }),
  },
  '/projects/{id}': {
    parameters: at('id'),
    get: operation('getProject', 200, ref('Project'), { errors: [404] }),
    delete: operation('removeProject', 204, undefined, { errors: [403, 404, 409] }),
  },
  '/tasks': {
    get: operation('listTasks', 200, object({ items: list(ref('Task')), total: integer, page: integer }), {
      parameters: [
        inQuery('state', state),
        inQuery('projectId', integer),
        inQuery('q', text),
        inQuery('sort', { ...text, enum: ['title', '-title', 'points', '-points'] }),
        inQuery('page', { ...integer, minimum: 1, default: 1 }),
        inQuery('limit', { ...integer, minimum: 1, maximum: 100, default: 10 }),
      ],
    }),
    post: operation('createTask', 201, ref('Task'), {
      body: object({ ...written, state: { ...state, default: 'open' }, projectId: integer }, [
        'title',
        'points',
        'projectId',
      ]),
    }),
  },
  '/tasks/{id}': {
    parameters: at('id'),
    get: operation('getTask', 200, ref('Task'), { errors: [404] }),
    patch: operation('updateTask', 200, ref('Task'), { ...onTask, body: object(written) }),
    delete: operation('removeTask', 204, undefined, onTask),
  },
  '/tasks/{id}/finish': { parameters: at('id'), post: operation('finishTask', 200, ref('Task'), onTask) },
  '/tasks/{taskId}/comments': {
    parameters: at('taskId'),
    get: operation('listComments', 200, list(ref('Comment')), { errors: [404] }),
    post: operation('createComment', 201, ref('Comment'), { errors: [404], body: object({ text }, ['text']) }),
  },
  '/tasks/{taskId}/comments/{id}': {
    parameters: at('taskId', 'id'),
    delete: operation('removeComment', 204, undefined, { errors: [404] }),
  },
  '/settings': {
    get: operation('getSettings', 200, ref('Settings')),
    put: operation('saveSettings', 200, ref('Settings'), { body: ref('Settings') }),
  },
  '/admin/purge': { post: operation('purge', 204) },
}

export const description = {
  openapi: '3.1.0',
  info: { title: 'Tracker', version: '1' },
  servers: [{ url: '/api' }],
  security: [{ bearer: [] }],
  paths,
  components: { schemas, securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
}
