/** JSON Schema: validation with ajv, and data that fits a schema. */
export { fromForm } from '../schema/from-form.ts'
export { outgoing } from '../schema/outgoing.ts'
export { readParameter, writeParameter } from '../schema/parameter.ts'
export { withoutReadOnly } from '../schema/read-only.ts'
export { sample } from '../schema/sample.ts'
export { problem, validate } from '../schema/validate.ts'
