/** The entry `entente` everywhere but in a browser. */
import '../kits/all.ts'

export * from '../index.ts'
