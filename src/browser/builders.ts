/** `entente` as a contract's functions see it in the page: without a second engine. */
export * from '../contract/builders.ts'
export * from '../values/matchers/builders.ts'
