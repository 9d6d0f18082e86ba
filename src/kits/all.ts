/** Node has no download to save, so its entries import this. */
import './fake.ts'
import './jsonpath.ts'
import './regex.ts'
import './schema.ts'
import './edges.ts'
import './full.ts'
