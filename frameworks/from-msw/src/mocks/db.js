import { factory, oneOf, primaryKey } from '@mswjs/data'
import { nanoid } from 'nanoid'

export const db = factory({
  team: { id: primaryKey(nanoid), name: String },
  user: { id: primaryKey(nanoid), name: String, team: oneOf('team') },
  note: { id: primaryKey(nanoid), userId: String, text: String },
})

export function seed() {
  db.team.create({ name: 'Tea House' })
}
