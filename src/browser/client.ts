/** What `virtual:entente` imports. */
export { launch } from './launch.ts'
export { fromWire } from './wire.ts'
