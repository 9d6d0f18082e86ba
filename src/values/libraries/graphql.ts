/** GraphQL, through the `graphql` package: reading operations, and results that fit a schema. */
export { operationIn } from '../graphql/cache.ts'
export { inferStores } from '../graphql/model/stores.ts'
export type { Operation } from '../graphql/operation.ts'
export { fieldProblem, schemaProblem } from '../graphql/problems.ts'
