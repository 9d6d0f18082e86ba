import { Form } from 'react-router'
import { addTodo, loadShop } from './common/backend.js'
import { PageGreeting } from './common/PageGreeting.jsx'

const sender = (request) => (path, init) => fetch(new URL(path, request.url), init)

export const loader = ({ request }) => loadShop(sender(request))

export const action = async ({ request }) => addTodo(sender(request), (await request.formData()).get('title'))

export default function Home({ loaderData }) {
  return (
    <Form method="post">
      <p id="server">{loaderData}</p>
      <PageGreeting />
      <input name="title" />
      <button type="submit">Add</button>
    </Form>
  )
}
