import { addTodo, loadShop } from '../../src/common/backend.js'

export default defineEventHandler(async (event) => {
  if (event.method === 'POST') await addTodo(event.fetch, (await readBody(event)).title)
  return loadShop(event.fetch)
})
