import entente from 'entente/vite'

export default { plugins: [entente()], test: { include: ['*.check.js'], setupFiles: ['entente/vitest'] } }
