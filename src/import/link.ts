import { posix } from 'node:path'

/** Names another written file. It becomes a relative name once the file that holds it is known. */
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
