/** What the plugin's virtual modules import. */

export { fromWire } from '../runtime/packed/wire.ts'
export { provideLibraries } from '../values/lazy.ts'
export { launchLoaded } from './launch.ts'
export { linkFunctions } from './link-functions.ts'
