import { createMiddleware } from '@mswjs/http-middleware'
import cors from 'cors'
import express from 'express'
import { API } from './src/api.js'
import { seed } from './src/mocks/db.js'
import { handlers } from './src/mocks/handlers.js'

seed()
express()
  .use(cors({ origin: true, credentials: true }), express.json(), createMiddleware(...handlers))
  .listen(new URL(API).port, 'localhost')
