import { Effect } from "effect"
import { Socket, Udp } from "sockstate"
import { Leaks } from "sockstate/testkit"
import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"

it("the leak check names a descriptor that was left open", function* () {
  let fd = -1
  const leaky = Effect.flatMap(Udp.bind("127.0.0.1:0"), (socket) =>
    Effect.map(Socket.fd(socket), (own) => (fd = own))
  )
  const error = yield* Effect.flip(Leaks.check(leaky))
  expect(error).toMatchObject({
    _tag: "LeakError",
    leaked: [{ fd }],
    message: expect.stringContaining(`fd ${fd}: Socket<Bound, datagram, ipv4> at 127.0.0.1:`)
  })
  expect(yield* Leaks.check(Effect.scoped(leaky))).toBeGreaterThan(0)
})
