/** What could not be compiled. The checks report it, and using it all the same throws. */
import { type Problem, Template } from '../template.ts'

export class Invalid extends Template<Problem> {
  make(): never {
    throw new Error(this.written.message)
  }

  protected compare(): never {
    return this.make()
  }

  describe(): never {
    return this.make()
  }

  override problem(): Problem {
    return this.written
  }
}
