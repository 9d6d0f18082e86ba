/** GraphQL, through the `graphql` package: reading operations, and results that fit a schema. */
export { type Operation, operationIn } from '../graphql/operation.ts'
export { fieldProblem, schemaProblem } from '../graphql/problems.ts'
