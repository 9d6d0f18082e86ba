/** Every export of these files is a matcher's builder. That makes it public, and known to the engine and the tools. */
export * from './choices.ts'
export * from './computed.ts'
export * from './dates.ts'
export * from './nested.ts'
export * from './numbers.ts'
export * from './records.ts'
export * from './texts.ts'
