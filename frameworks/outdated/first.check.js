import { expect, test } from 'vitest'

test('a request is answered', async () => expect((await fetch('http://app.test/api/greeting')).ok).toBe(true))
