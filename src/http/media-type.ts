/** A Content-Type without parameters such as the charset. */
export const mediaType = (type: unknown): string => (String(type).split(';', 1)[0] as string).trim().toLowerCase()
