/** A task tracker written without Entente. Each name given to `is` is one way in which it can be changed. */
import { randomUUID } from 'node:crypto'
import { text } from 'node:stream/consumers'

const STATES = ['open', 'active', 'done']
const ADMIN = { id: 1, email: 'ada@tracker.test', name: 'Ada', password: 'correct-horse', role: 'admin' }

function firstRows(empty) {
  const users = [{ ...ADMIN }, { id: 2, email: 'bo@tracker.test', name: 'Bo', password: 'battery', role: 'member' }]
  if (empty) return { users, projects: [], tasks: [], comments: [], settings: { theme: 'dark' } }
  const tasks = Array.from({ length: 23 }, (_, at) => ({
    id: at + 1,
    title: `${['Write', 'Fix', 'Ask', 'Plan'][at % 4]} item ${at + 1}`,
    notes: 'Some notes',
    state: STATES[at % 3],
    points: 1 + ((at * 7) % 13),
    urgent: at % 5 === 0,
    tags: ['work'],
    due: '2025-05-01T00:00:00.000Z',
    projectId: 1 + (at % 2),
    ownerId: 1 + (at % 2),
    createdAt: new Date(Date.UTC(2025, 0, at + 1)).toISOString(),
  }))
  const projects = ['Site', 'App'].map((name, at) => ({ id: at + 1, name, kind: 'project' }))
  const comments = [1, 2].map((id) => ({ id, text: `Remark ${id}`, taskId: 1 }))
  return { users, projects, tasks, comments, settings: { theme: 'dark' } }
}

class Refusal extends Error {
  constructor(status, code, message, field?) {
    super(message)
    Object.assign(this, { status, code, field })
  }
}

export function tracker(...changes) {
  const is = (name) => changes.includes(name)
  const db = firstRows(is('an empty database'))
  if (is('other ids'))
    for (const row of [db.users, db.projects, db.tasks, db.comments].flat())
      for (const key of ['id', 'projectId', 'ownerId', 'taskId']) if (key in row) row[key] += 7000
  const sessions = new Map([['given-token', db.users[0]]])
  const requests = []
  const firstTitles = new Map()
  let removed = 0
  let lastId = is('other ids') ? 90_000 : 100
  const say = (message) => (is('other wording') ? `Sorry! ${message}, please try again.` : message)
  const invalid = (field, message) => {
    throw new Refusal(is('a wrong body gets a 400') ? 400 : 422, 'invalid', say(`${field} ${message}`), field)
  }
  const find = (rows, id) => {
    const row = rows.find((one) => String(one.id) === String(id))
    if (row) return row
    throw new Refusal(is('a removed id gets a 500') ? 500 : 404, 'not_found', say('Nothing is there'))
  }
  const forbid = () => {
    throw new Refusal(is('a stranger gets a 404') ? 404 : 403, 'forbidden', say('You may not'))
  }
  const insert = (table, row) => {
    if (is(`creating ${table} fails`)) throw new Refusal(500, 'broken', 'The database is down')
    if (is(`creating ${table} is refused`)) throw new Refusal(422, 'invalid', 'That is not possible today')
    if (is(`creating ${table} gives an old record`)) return db[table][0]
    const made = { id: ++lastId, ...row }
    db[table].push(made)
    if (is(`creating ${table} fails late`)) throw new Refusal(500, 'broken', 'The mail could not be sent')
    return made
  }
  const drop = (table, test) => (db[table] = db[table].filter((row) => !test(row)))
  const extra = is('extra fields') ? { etag: 'x', links: { self: '/x' } } : {}

  const showUser = ({ password: _, ...user }) => ({
    ...user,
    ...extra,
    ...(is('an email is no email') && { email: 'ada' }),
  })
  function showProject(project) {
    const count = db.tasks.filter((task) => task.projectId === project.id).length
    const shown = is("a count has other parents' records") ? db.tasks.length : count
    const kind = is('a constant changes') ? 'board' : project.kind
    return { ...project, kind, taskCount: is('a count stays at 0') ? 0 : shown, ...extra }
  }
  function showTask(row, inList = false) {
    const task = { ...row, ...extra }
    const project = is('a task embeds another project')
      ? db.projects[0]
      : db.projects.find(({ id }) => id === row.projectId)
    task.project = { id: project.id, name: project.name }
    const rename = (from, to) => Object.assign(task, { [to]: task[from], [from]: undefined })
    if (is('a field is renamed')) rename('title', 'name')
    if (is('an optional field is renamed')) rename('notes', 'remarks')
    if (is('a list leaves an optional field out') && inList) task.tags = undefined
    if (is('the id is renamed')) rename('id', 'uid')
    if (is('a list keeps an old value') && inList) task.title = firstTitles.get(row) ?? task.title
    if (is('a number becomes a text')) task.points = String(task.points)
    if (is('a flag becomes a number')) task.urgent = Number(task.urgent)
    if (is('a list becomes a text')) task.tags = task.tags?.join()
    if (is('a field becomes null')) task.createdAt = null
    if (is('a time changes its format')) task.createdAt = task.createdAt.slice(0, 10).split('-').reverse().join('/')
    if (is('an enum is in capitals')) task.state = task.state.toUpperCase()
    if (is('an old record has a new state') && row.id === 12) task.state = 'archived'
    if (is('an old record is out of bounds') && row.id === 17) task.points = 40
    if (is('an embedded field is renamed')) task.project = { id: project.id, label: project.name }
    if (is('times are respelled'))
      for (const key of ['due', 'createdAt']) task[key] &&= task[key].replace(/\.\d+Z/, '+00:00')
    return is('keys in another order') ? Object.fromEntries(Object.entries(task).reverse()) : task
  }

  function readTask(body, isWhole) {
    const states = is('an enum loses a value')
      ? STATES.slice(0, 2)
      : is('an enum accepts more')
        ? [...STATES, 'new']
        : STATES
    const longest = is('a text may be less long') ? 40 : 80
    const rules = {
      [is('a request field is renamed') ? 'name' : 'title']: [
        (one) => typeof one === 'string' && one.length <= longest,
        `must be a string of at most ${longest} characters`,
      ],
      notes: [(one) => typeof one === 'string', 'must be a string'],
      state: [(one) => states.includes(one), `must be one of ${states.join(', ')}`],
      points: is('a request field changes its type')
        ? [(one) => typeof one === 'string', 'must be a string']
        : [(one) => Number.isInteger(one) && one >= 1 && one <= 13, 'must be an integer from 1 to 13'],
      urgent: [(one) => typeof one === 'boolean', 'must be a boolean'],
      tags: [Array.isArray, 'must be a list'],
      due: [(one) => !Number.isNaN(Date.parse(one)), 'must be a date'],
      projectId: [(one) => db.projects.some(({ id }) => id === one), 'does not exist'],
    }
    const required = [
      Object.keys(rules)[0],
      'projectId',
      ...(is('a required field becomes optional') ? [] : ['points']),
    ]
    if (is('a new field is required')) required.push('sprint')
    if (is('an optional field is required')) required.push('due')
    if (is('an optional field is required, and no error says so') && isWhole && !body.tags)
      throw new Refusal(422, 'invalid', 'Bad request')
    if (is('a minimum rises') && body.points === 1) invalid('points', 'must be at least 2')
    if (is('a PATCH needs one field') && !isWhole && !body.title) invalid('title', 'is required')
    if (is('an optional field is refused') && 'urgent' in body) invalid('urgent', 'is not allowed')
    if (is('a rule of the business') && body.state === 'done' && isWhole)
      throw new Refusal(409, 'conflict', 'A new task cannot be done already')
    const checks = !is('any body is accepted')
    for (const name of isWhole && checks ? required : []) if (body[name] === undefined) invalid(name, 'is required')
    const sent = Object.entries(body).filter(([name]) => rules[name])
    for (const [name, value] of sent) if (checks && !rules[name][0](value)) invalid(name, rules[name][1])
    const task = Object.fromEntries(sent.filter(([name, value]) => rules[name][0](value)))
    if (is('texts are tidied') && task.title)
      task.title = task.title.trim().replace(/^./, (first) => first.toUpperCase())
    if (is('a list keeps its first item') && task.tags) task.tags = task.tags.slice(0, 1)
    if (is('accents are lost') && task.notes) task.notes = task.notes.replace(/[^ -~]/g, '?')
    if (is('lists are sorted') && task.tags) task.tags = [...new Set(task.tags)].sort()
    return task
  }

  function listTasks(query) {
    if (is('another writer'))
      db.tasks.push({
        ...firstRows().tasks[0],
        id: ++lastId,
        projectId: db.projects[0].id,
        createdAt: new Date().toISOString(),
      })
    const asked = (name, change) => (is(change) ? null : query.get(name))
    const [state, project, search] = [
      asked('state', 'a filter is ignored'),
      asked('projectId', 'a filter by reference is ignored'),
      asked('q', 'the search is ignored'),
    ]
    const isOfProject = (task) =>
      !project || String(task.projectId) === project || (is('one filter cancels another') && state)
    let rows = db.tasks.filter((task) => (!state || task.state === state) && isOfProject(task))
    if (search) rows = rows.filter(({ title }) => title.toLowerCase().includes(search.toLowerCase()))
    if (is('a new record is not listed')) rows = rows.filter(({ id }) => id < 100)
    const sort = asked('sort', 'the sort is ignored') ?? 'id'
    const [field, way] = [sort.replace('-', ''), sort[0] === '-' && !is('a descending sort ascends') ? -1 : 1]
    const isText = (value) => typeof value === 'string' || (is('numbers are sorted as text') && field !== 'id')
    const compare = (a, b) => way * (isText(a[field]) ? `${a[field]}`.localeCompare(b[field]) : a[field] - b[field])
    if (!is('only the page is sorted')) rows = rows.toSorted(compare)
    if (is('the newest come first') && sort === 'id') rows.reverse()
    const size = Number(asked('limit', 'the page size is ignored') ?? (is('the usual page is shorter') ? 5 : 10))
    const limit = is('long pages are cut') ? Math.min(size, 15) : size
    const page = Number(asked('page', 'the page is ignored') ?? (is('pages count from 0') ? 0 : 1))
    const start = (page - (is('pages count from 0') ? 0 : 1)) * limit
    const items = rows.slice(start, start + limit).map((task) => showTask(task, true))
    if (is('only the page is sorted')) items.sort(compare)
    if (is('nothing found is a 404') && !items.length) find([], 0)
    if (is('nothing found is null') && !items.length) return { items: null, total: 0, page }
    const total = is('the total is that of the page')
      ? items.length
      : is('the total ignores the filter')
        ? db.tasks.length
        : rows.length + (is('the total counts removed records') && !state && !project && !search ? removed : 0)
    if (is('the list loses its envelope')) return items
    return { [is("the list's key is renamed") ? 'results' : 'items']: items, total, page, ...extra }
  }

  function tasks({ method, id, part, partId, body, query, user }) {
    if (!id && method === 'GET') return [200, listTasks(query)]
    if (!id) {
      const sent = readTask(body, true)
      const usual = {
        title: 'Untitled',
        points: 1,
        state: is('a default changes') ? 'active' : 'open',
        urgent: false,
        projectId: db.projects[0]?.id,
      }
      if (is('a create drops a field')) delete sent.tags
      if (is('a text is cut short')) sent.notes &&= sent.notes.slice(0, 20)
      const task = insert('tasks', { ...usual, ...sent, ownerId: user.id, createdAt: new Date().toISOString() })
      const shown = showTask(task)
      if (is('a create stores another value')) task.points = (task.points % 13) + 1
      if (is('a create stores nothing')) drop('tasks', (one) => one === task)
      if (is('a create answers with an old id')) shown.id = db.tasks[0].id
      return [is('a status changes') ? 200 : 201, shown]
    }
    if (is('an unknown parent gets a 500') && part && !db.tasks.some((one) => String(one.id) === id))
      throw new Refusal(500, 'broken', 'No task')
    const task = find(db.tasks, id)
    if (part === 'comments') {
      const own = db.comments.filter(({ taskId }) => taskId === task.id || is("a list has other parents' records"))
      if (method === 'GET') return [200, own]
      if (method === 'DELETE') return [204, void drop('comments', (one) => one === find(own, partId))]
      if (typeof body.text !== 'string') invalid('text', 'is required')
      return [201, insert('comments', { text: body.text, taskId: task.id })]
    }
    if (method === 'GET') return [200, showTask(task)]
    if (is('an owner is refused') && method === 'PATCH') forbid()
    if (is('only an admin may change a record') && user.role !== 'admin') forbid()
    if (task.ownerId !== user.id && user.role !== 'admin' && !is("anybody may change another's record")) forbid()
    if (part === 'finish')
      return [200, showTask(Object.assign(task, is('a command does nothing') ? {} : { state: 'done' }))]
    if (method === 'DELETE') {
      if (!is('a removal does nothing')) drop('tasks', (one) => one === task)
      drop('comments', ({ taskId }) => taskId === task.id)
      removed++
      return [204]
    }
    const sent = readTask(body, is('a PATCH needs every field'))
    if (is('an update ignores a field')) delete sent.points
    if (is('an update adds to a list') && sent.tags) sent.tags = [...(task.tags ?? []), ...sent.tags]
    firstTitles.set(task, firstTitles.get(task) ?? task.title)
    if (is('a PATCH clears the other fields')) Object.assign(task, { tags: undefined, due: undefined, urgent: false })
    return [200, showTask(Object.assign(is('an update is not stored') ? { ...task } : task, sent))]
  }

  function projects({ method, id, body, user }) {
    if (method === 'GET') return [200, id ? showProject(find(db.projects, id)) : db.projects.map(showProject)]
    if (user.role !== 'admin' && !is("anybody may do an admin's work")) forbid()
    if (method === 'POST') {
      if (typeof body.name !== 'string') invalid('name', 'is required')
      return [201, showProject(insert('projects', { name: body.name, kind: 'project' }))]
    }
    const project = find(db.projects, id)
    if (db.tasks.some(({ projectId }) => projectId === project.id))
      throw new Refusal(409, 'conflict', say('It still has tasks'))
    return [204, void drop('projects', (one) => one === project)]
  }

  function session(user) {
    const token = is('longer tokens') ? `${randomUUID()}.${randomUUID()}` : randomUUID()
    for (const [old, one] of sessions) if (one === user && is('one session for each user')) sessions.delete(old)
    sessions.set(token, user)
    return { [is('the token is renamed') ? 'accessToken' : 'token']: token, user: showUser(user) }
  }

  function route(method, url, token, body) {
    const [name, id, part, partId] = url.pathname.split('/').slice(2)
    if (name === 'login') {
      const user = db.users.find(
        ({ email, password }) => email === body.email && (password === body.password || is('any password signs in')),
      )
      if (!user) throw new Refusal(401, 'unauthorized', say('Wrong email or password'))
      return [200, session(user)]
    }
    if (name === 'register') {
      for (const field of ['email', 'name', 'password'])
        if (typeof body[field] !== 'string') invalid(field, 'is required')
      if (db.users.some(({ email }) => email === body.email))
        throw new Refusal(409, 'conflict', say('That email is taken'))
      return [
        201,
        session(insert('users', { email: body.email, name: body.name, password: body.password, role: 'member' })),
      ]
    }
    const isOpen =
      (is('a list needs no token') && name === 'tasks' && method === 'GET') ||
      (is('a write needs no token') && name === 'tasks' && method === 'DELETE')
    const isLetIn = isOpen || (is('any token will do') && token)
    const user = db.users.find((one) => one === sessions.get(token)) ?? (isLetIn && db.users[0])
    if (!user && is('strangers are slowed down')) throw new Refusal(429, 'too_many', 'Slow down')
    if (!user) throw new Refusal(is('no token gets a 403') ? 403 : 401, 'unauthorized', say('Sign in first'))
    const asked = { method, id, part, partId, body, query: url.searchParams, user }
    if (name === 'tasks' && !(is('a route is gone') && part === 'comments')) return tasks(asked)
    if (name === 'projects') return projects(asked)
    if (name === 'me' && method === 'DELETE') return [204, void drop('users', (one) => one === user)]
    if (name === 'me' && method === 'PATCH' && typeof (body.name ?? '') !== 'string')
      invalid('name', 'must be a string')
    if (name === 'me' && method === 'GET' && is('"me" is somebody else')) return [200, showUser(db.users[1])]
    if (name === 'me')
      return [200, showUser(Object.assign(user, method === 'PATCH' && body.name && { name: body.name }))]
    if (name === 'settings') return [200, method === 'PUT' ? (db.settings = body) : db.settings]
    if (name === 'admin') return [204, void drop('tasks', () => true)]
    throw new Refusal(404, 'not_found', 'No such route')
  }

  async function listener(request, response) {
    const sent = await text(request)
    requests.push(`${request.method} ${request.url} ${sent}`.trim())
    let answer = []
    try {
      const token = request.headers.authorization?.replace('Bearer ', '')
      answer = route(request.method, new URL(request.url, 'http://tracker'), token, JSON.parse(sent || '{}'))
    } catch ({ status = 500, code, message, field }) {
      const isReshaped = is(`a ${status} has another shape`)
      answer = [status, isReshaped ? { detail: message } : { error: { code, message, field }, ...extra }]
    }
    const type = is('another charset and more headers')
      ? { 'content-type': 'application/json; charset=UTF-8', etag: 'W/"1"' }
      : {}
    response.writeHead(answer[0], { 'content-type': 'application/json', ...type }).end(JSON.stringify(answer[1]))
  }
  return { listener, db, requests }
}
