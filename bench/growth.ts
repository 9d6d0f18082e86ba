import { createMock, type Mock } from 'entente'
import { loadContracts } from 'entente/node'
import { makeFolder } from '../test/support/folder.ts'
import { agreements, spread, yamlFiles } from './contracts.ts'
import { atMost, check, heap, interleaved, megabytes, perCall, type Row } from './measure.ts'

async function started(path: string): Promise<Mock> {
  const mock = createMock(await loadContracts(path))
  check((await mock.handle(new Request('http://app.test/api/things1/7')))?.status, 200)
  return mock
}

export async function growthRows(): Promise<Row[]> {
  const [small, large] = [makeFolder(yamlFiles(1000)), makeFolder(yamlFiles(10_000))]
  const held = async (path: string): Promise<number> => {
    const before = await heap()
    const mock = await started(path)
    const after = await heap()
    check(mock.counts().total, 1)
    return after - before
  }
  const loading = (path: string) => (): Promise<number> => heap().then(() => perCall(1, () => started(path)))
  const time = await interleaved(7, {
    small: loading(small.path('contracts')),
    large: loading(large.path('contracts')),
  })
  const memory = await interleaved(1, {
    small: () => held(small.path('contracts')),
    large: () => held(large.path('contracts')),
  })
  for (const folder of [small, large]) folder.remove()

  const mock = createMock(agreements(1000))
  const after = async (from: number, to: number): Promise<number> => {
    for (let turn = from; turn < to; turn++)
      await mock.handle(new Request(`http://app.test/api/things${spread(turn, 1100)}/${turn}`))
    check(mock.counts().total, to)
    return heap()
  }
  const [early, late] = [await after(0, 20_000), await after(20_000, 100_000)]
  return [
    atMost('Loading 10,000 YAML files', time.large, '1,000', time.small, 10),
    atMost('Memory for 10,000 agreements', memory.large, '1,000', memory.small, 10, megabytes),
    atMost('Heap after 100,000 requests', late, 'after 20,000', early, 1.05, megabytes),
  ]
}
