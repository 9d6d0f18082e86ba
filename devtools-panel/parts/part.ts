import { type CSSResultGroup, LitElement, type PropertyDeclarations } from 'lit'
import type { Context } from '../context.ts'
import { controls } from './controls.ts'
import { layout } from './layout.ts'

/** An element inside the panel. Its other inputs are plain properties, because a new context comes with each. */
export class Part extends LitElement {
  static override properties: PropertyDeclarations = { context: { attribute: false } }
  static override styles: CSSResultGroup = [controls, layout]

  declare context: Context
}
