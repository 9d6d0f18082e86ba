import type { EntenteParameters } from 'entente/storybook'
import { header } from '../src/views/header.ts'

export default { title: 'Header', render: header }

export const Anonymous = {}
export const SignedIn = { parameters: { entente: { user: { name: 'Guest' } } satisfies EntenteParameters } }
