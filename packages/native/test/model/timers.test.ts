// The module looks at node:timers as it is imported, so each test imports a copy of its own.
import timers from "node:timers"
import { afterEach, expect, test, vi } from "vitest"
import type * as Timers from "../../src/model/timers.js"

const real = {
  setImmediate: timers.setImmediate,
  setTimeout: timers.setTimeout,
  clearTimeout: timers.clearTimeout
}
const restore = () => void Object.assign(timers, real)
afterEach(restore)

/** Timers that never fire, marked as each kind of runner marks its own. */
const fakes: Record<string, (name: string) => unknown> = {
  "node:test": () => function mocked() {},
  Sinon: (name) => Object.assign({ [name]: () => {} }[name]!, { clock: {} })
}

let copies = 0
const importCopy = (): Promise<typeof Timers> =>
  import(/* @vite-ignore */ `../../src/model/timers.ts?copy=${copies++}`)

for (const [runner, fake] of Object.entries(fakes)) {
  const install = () =>
    Object.assign(timers, Object.fromEntries(Object.keys(real).map((name) => [name, fake(name)])))

  test(`the fakes of ${runner} are not kept from the time of the import`, async () => {
    install()
    const { after, defer } = await importCopy()
    await new Promise<void>(defer)
    restore()
    await new Promise<void>(defer)
    await new Promise<void>((resolve) => after(1, resolve))
  })

  test(`the fakes of ${runner} change nothing if they come after the import`, async () => {
    const { after, defer } = await importCopy()
    install()
    const cancelled = vi.fn()
    after(1, cancelled)()
    await new Promise<void>(defer)
    await new Promise<void>((resolve) => after(1, resolve))
    expect(cancelled).not.toHaveBeenCalled()
  })
}
