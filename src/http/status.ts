import codes from 'statuses/codes.json' with { type: 'json' }

/** The reason phrase of a status. Empty for one that has none. */
export const statusText = (status: number): string => (codes as Record<number, string>)[status] ?? ''
