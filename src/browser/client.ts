/** What the plugin's virtual modules import. */
export { provideLibraries } from '../values/lazy.ts'
export { launchLoaded } from './launch.ts'
export { fromWire } from './wire.ts'
