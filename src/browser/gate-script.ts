/** The classic script that the plugin puts before all others. */
import { installGate } from '../runtime/page/gate.ts'

const gate = installGate()
const script = document.currentScript as HTMLScriptElement
gate.workerUrl = script.src.replace('entente-gate.js', 'entente-worker.js')
// Modules have run by then. If ours has not, it failed to load, and the app must not wait for it.
document.addEventListener('DOMContentLoaded', () => gate.launched || gate.open())

if ('rendered' in script.dataset) {
  const start = script.previousElementSibling as HTMLScriptElement
  // Its tag runs only once the document is whole, and a framework may hydrate while that still streams.
  import(/* @vite-ignore */ start.src).catch(gate.open)
  start.remove()
  script.remove()
}
