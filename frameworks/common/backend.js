/** What the server of each app asks of its backend. `send` is the framework's way to fetch from the app's own origin. */
import { get } from 'node:http'
import { json } from 'node:stream/consumers'

const GREETING = 'api.shop.test/api/greeting'

export async function loadShop(send) {
  const byFetch = await (await fetch(`https://${GREETING}`)).json()
  const byHttp = await json(
    await new Promise((resolve, reject) => get(`http://${GREETING}`, resolve).on('error', reject)),
  )
  const todos = await (await send('/api/todos')).json()
  return `${byFetch.text}, ${byHttp.text}: ${todos.map(({ title }) => title).join(' ')}`
}

export async function addTodo(send, title) {
  await send('/api/todos', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ title }),
  })
}
