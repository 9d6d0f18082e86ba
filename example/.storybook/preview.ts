import entente from 'entente/storybook'
import '../src/shop.css'

export default { ...entente, tags: ['autodocs'] }
