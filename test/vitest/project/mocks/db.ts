export const db = { name: 'Kim' }
