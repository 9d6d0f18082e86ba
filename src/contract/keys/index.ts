/** Every section of the format, by the name that `holds` and `schema.json` use. */

import { action, parent, search } from './actions.ts'
import { auth } from './auth.ts'
import { agreement, namespace, quota, store } from './entries.ts'
import { graphql, graphqlOperation, graphqlRequest } from './graphql.ts'
import { openapi, openapiOperation, openapiRequest } from './openapi.ts'
import { parameter, request } from './request.ts'
import { answer, answerRequest, answerResponse, collection, resource } from './resource.ts'
import { notify, overlay, response } from './response.ts'
import type { Section } from './section.ts'
import { derived, storeOptions } from './stores.ts'
import { message, reply } from './stream.ts'

export const SECTIONS: Record<string, Section> = {
  ...{ agreement, namespace, quota, request, parameter, response, overlay, notify, message, reply },
  ...{ resource, collection, answer, answerRequest, answerResponse },
  ...{ store, storeOptions, derived, action, parent, search, auth },
  ...{ openapi, openapiOperation, openapiRequest, graphql, graphqlOperation, graphqlRequest },
}
