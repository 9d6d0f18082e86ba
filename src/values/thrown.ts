export function messageOf(thrown: unknown): string {
  return String((thrown as Error | undefined)?.message ?? thrown)
}
