export const API = 'http://localhost:8093/api'
