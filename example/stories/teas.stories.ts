import type { EntenteParameters } from 'entente/storybook'
import { productList } from '../src/views/product-list.ts'

export default { title: 'Teas', render: productList }

const story = (entente: EntenteParameters): object => ({ parameters: { entente } })

export const InStock = {}
export const Empty = story({ scenarios: ['empty'] })
export const Failed = story({ scenarios: ['error'] })
export const Loading = story({ scenarios: ['loading'] })
export const OnlyOne = story({ overrides: { products: { patch: [{ name: 'The Last Tin' }] } } })
