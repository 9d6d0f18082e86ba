import { addTodo, loadShop } from '../common/backend.js'

export const load = async ({ fetch }) => ({ shop: await loadShop(fetch) })

export const actions = {
  default: async ({ fetch, request }) => addTodo(fetch, (await request.formData()).get('title')),
}
