export { loadContracts } from '../load/loader.ts'
