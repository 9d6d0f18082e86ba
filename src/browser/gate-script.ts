import { installGate } from './gate.ts'

const gate = installGate()
gate.workerUrl = (document.currentScript as HTMLScriptElement).src.replace('entente-gate.js', 'entente-worker.js')
// Modules have run by then. If ours has not, it failed to load, and the app must not wait for it.
document.addEventListener('DOMContentLoaded', () => gate.launched || gate.open())
