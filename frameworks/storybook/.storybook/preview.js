import { withEntente } from 'entente/storybook'

export default { decorators: [withEntente], tags: ['autodocs'] }
