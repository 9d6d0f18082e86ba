import type { ViteDevServer } from 'vite'
import type { Loader } from '../load/loader.ts'

/** The dev server's routes for the panel. */
export function addPanelRoutes(_server: ViteDevServer, _loader: Loader): void {}
