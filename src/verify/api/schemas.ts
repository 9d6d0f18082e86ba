import { bodyShape } from '../../catalogue/bindings.ts'
import { withResultSchema } from '../../catalogue/graphql/operation.ts'
import type { AgreementModel } from '../../contract/model.ts'
import { SchemaPlace } from '../../surface/schema-place.ts'

export function answerSchemaOf(agreement: AgreementModel): SchemaPlace {
  const { schema } = withResultSchema(agreement.response, agreement)
  return schema === undefined ? SchemaPlace.ofTemplate(bodyShape(agreement)) : SchemaPlace.of(schema)
}
