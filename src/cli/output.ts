import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { styleText } from 'node:util'
import { type Fault, formatFault } from '../contract/fault.ts'

const { NO_COLOR, FORCE_COLOR, TERM } = process.env
const COLOURED = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY && TERM !== 'dumb')

export function paint(style: 'red' | 'green' | 'yellow' | 'dim' | 'bold', text: string): string {
  return COLOURED ? styleText(style, text, { validateStream: false }) : text
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

export function faultText(fault: Fault): string {
  const label = `${fault.severity}:`
  return formatFault(fault).replace(label, paint(fault.severity === 'error' ? 'red' : 'yellow', label))
}

export function saveReport(file: string | undefined, text: () => string): void {
  if (!file) return
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, text())
}
