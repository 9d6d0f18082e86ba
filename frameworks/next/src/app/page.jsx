import { revalidatePath } from 'next/cache'
import { addTodo, loadShop } from '../common/backend.js'
import { PageGreeting } from '../common/PageGreeting.jsx'

export const dynamic = 'force-dynamic'

const send = (path, init) => fetch(process.env.ORIGIN + path, init)

async function add(form) {
  'use server'
  await addTodo(send, form.get('title'))
  revalidatePath('/')
}

export default async function Home() {
  return (
    <form action={add}>
      <p id="server">{await loadShop(send)}</p>
      <PageGreeting />
      <input name="title" />
      <button type="submit">Add</button>
    </form>
  )
}
