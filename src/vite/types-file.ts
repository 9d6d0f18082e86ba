import type { Loaded } from '../load/loader.ts'

/** Writes the contracts' types to `file`, if they have changed. */
export async function refreshTypes(_loaded: Loaded, _file: string): Promise<void> {}
