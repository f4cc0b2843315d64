import { rolldown } from "rolldown"
import { expect, test } from "vitest"
import { fromRoot } from "../../../../test/support/processes.js"

test("the bundle of an app that uses only Tcp has no proxy's handshake", async () => {
  const handshakesIn = async (entry: string) => {
    const input = fromRoot(`dist/core/${entry}.js`)
    const { output } = await (await rolldown({ input, platform: "node", external: /^effect/ })).generate()
    return ["Proxy-Authorization", "is not SOCKS 5"].filter((text) => output[0].code.includes(text))
  }
  expect(await handshakesIn("Tunnel")).toHaveLength(2)
  expect(await handshakesIn("Tcp")).toEqual([])
})
