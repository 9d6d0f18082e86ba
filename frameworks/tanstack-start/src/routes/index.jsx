import { createFileRoute, useRouter } from '@tanstack/react-router'
import { createServerFn } from '@tanstack/react-start'
import { getRequestUrl } from '@tanstack/react-start/server'
import { addTodo, loadShop } from '../common/backend.js'
import { PageGreeting } from '../common/PageGreeting.jsx'

const load = createServerFn().handler(() => loadShop((path) => fetch(new URL(path, getRequestUrl()))))
const add = createServerFn({ method: 'POST' }).handler(({ data }) =>
  addTodo((path, init) => fetch(new URL(path, getRequestUrl()), init), data),
)

export const Route = createFileRoute('/')({ loader: () => load(), component: Home })

function Home() {
  const router = useRouter()
  return (
    <form action={(form) => add({ data: form.get('title') }).then(() => router.invalidate())}>
      <p id="server">{Route.useLoaderData()}</p>
      <PageGreeting />
      <input name="title" />
      <button type="submit">Add</button>
    </form>
  )
}
