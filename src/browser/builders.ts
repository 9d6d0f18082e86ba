/** `entente` as a contract's functions see it in the page. */
export * from '../contract/builders.ts'
export * from '../values/matchers/index.ts'
