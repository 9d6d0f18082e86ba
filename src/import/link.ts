/** A name of another written file. It becomes relative once the file that holds it is known. */
import { posix } from 'node:path'

export class Link {
  /** From the output folder. */
  readonly path: string

  constructor(path: string) {
    this.path = path
  }

  from(file: string): string {
    const name = posix.relative(`/${posix.dirname(file)}`, `/${this.path}`)
    return name.startsWith('../') ? name : `./${name}`
  }
}
