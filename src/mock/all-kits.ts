/** Node has no download to save, so its entries import this. */
import '../template/kits/fake.ts'
import '../template/kits/jsonpath.ts'
import '../template/kits/regex.ts'
import '../template/kits/schema.ts'
import './kits/edges.ts'
import './kits/resource.ts'
