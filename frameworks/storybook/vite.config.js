import entente from 'entente/vite'

export default { plugins: [entente()] }
