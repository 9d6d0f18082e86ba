/** Contracts with each kind of field and relation, and the steps of the Records tab's tests. */
import { fetchIn } from '../support/app.ts'
import { panelOf } from './steps.ts'

export const LIBRARY = `# The library
- store:
    name: authors
    fields: { name: name, email: email, password: string }
    hidden: [password]
    unique: [email]
    derived: { bookCount: { count: books } }
    records:
      - { name: Ursula Le Guin, email: ursula@books.test, password: earthsea }
      - { name: Italo Calvino, email: italo@books.test, password: cities }
- store:
    name: books
    fields:
      fileHash: uuid4
      price: { $is: float, gte: 0, lt: 100 }
      title: string
      state: { $is: anyOf, values: [draft, published] }
      inStock: boolean
      printedOn: date
      note: { $is: optional, of: { $is: text } }
      authorId: { $is: ref, to: authors, onRemove: cascade }
    records:
      - { title: The Dispossessed, price: 12, authorId: 1, state: draft, inStock: true, note: Signed }
      - { title: Invisible Cities, price: 9, authorId: 2 }
      - { title: Lavinia, price: 30, authorId: 1 }
- store:
    name: shelves
    fields: { label: string, bookIds: { $is: list, of: { $is: ref, to: books, onRemove: cascade } } }
    records: [{ label: Best, bookIds: [1, 2, 3] }]
- store:
    name: reviews
    count: 8
    fields: { text: text, writtenAt: datetime, bookId: { $is: ref, to: books } }
- { id: authors, request: { path: /api/authors }, action: { list: authors } }
- { id: add-author, request: { method: POST, path: /api/authors }, action: { create: authors } }
- { id: books, request: { path: /api/books }, action: { list: books } }
- { id: add-book, request: { method: POST, path: /api/books }, action: { create: books } }
- { id: change-book, request: { method: PATCH, path: "/api/books/:id" }, action: { update: books } }
- { id: shelves, request: { path: /api/shelves }, action: { list: shelves } }
- { id: reviews, request: { path: /api/reviews }, action: { list: reviews } }
`

export const send = (page, method, path, body) =>
  fetchIn(page, path, { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })

export async function everything(page) {
  const all = {}
  for (const name of ['authors', 'books', 'shelves', 'reviews']) all[name] = await fetchIn(page, `/api/${name}`)
  return all
}

export function recordsTab(page) {
  const panel = panelOf(page)
  const button = (name) => panel.getByRole('button', { name, exact: true })
  const rows = panel.locator('tbody tr')
  return {
    panel,
    button,
    rows,
    click: (name) => button(name).click(),
    field: (name) => panel.getByLabel(new RegExp(`^${name}\\b`)),
    showStore: (name) => panel.getByLabel('Store', { exact: true }).selectOption(name),
    openRecord: (text) => rows.filter({ hasText: text }).getByRole('button').click(),
  }
}
