export { handlers as default } from '../mocks/handlers.ts'
