import { readResource } from '../../contract/resource.ts'
import { install } from '../../template/kits.ts'
import { serveResource } from '../rest.ts'

install('resource', {
  read: (entry, around, report) =>
    readResource(entry, around, report).map((agreement) =>
      agreement.resource ? { ...agreement, respond: serveResource(agreement.resource) } : agreement,
    ),
})
