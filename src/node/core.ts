/** The entry `entente` everywhere but in a browser. */
import '../mock/all-kits.ts'

export * from '../index.ts'
