import type { Page } from './launch.ts'

export function showPanel(_page: Page): void {}
