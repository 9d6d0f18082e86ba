import axios from 'axios'
import { API } from './api.js'

if (import.meta.env.VITE_MOCKS) await (await import('./mocks/browser.js')).start()

const api = axios.create({ baseURL: API, withCredentials: true })
const form = document.querySelector('form')

async function show() {
  const { data: user } = await api('/me')
  form.hidden = !!user
  if (!user) return
  const { data: notes } = await api('/notes')
  document.querySelector('h1').textContent = `${user.name} of ${user.team.name}`
  document
    .querySelector('ul')
    .replaceChildren(...notes.map(({ text }) => Object.assign(document.createElement('li'), { textContent: text })))
}

form.onsubmit = (event) => {
  event.preventDefault()
  api.post('/sign-up', { name: form.elements.name.value }).then(show)
}
await show()
