import entente from 'entente/vite'
import { defineConfig } from 'vite'

export default defineConfig({
  // The shop has no backend of its own, so its build keeps the mocks too.
  plugins: [entente({ build: true })],
})
