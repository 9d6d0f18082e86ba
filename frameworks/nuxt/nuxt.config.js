export default defineNuxtConfig({
  compatibilityDate: '2026-01-01',
  srcDir: 'src',
  nitro: { externals: { inline: [/backend\.js$/] } },
  devtools: { enabled: false },
  app: { head: { link: [{ rel: 'icon', href: 'data:,' }] } },
})
