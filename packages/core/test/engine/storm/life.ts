// How a connection of the storm is made and wound up, and what must hold once it has ended.
import { Cause, Effect, Exit, Fiber } from "effect"
import assert from "node:assert/strict"
import { Codec, Framed, Opt, Socket, Tcp, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { trusting, versions } from "../../../../../test/support/tls.js"
import { type Link, never, type Step } from "./Link.js"

type Steps = Generator<any, void, any>

const codec = Codec.lengthPrefixed("u32be")

function* connect(link: Link): Steps {
  const { peer, storm } = link
  yield* Effect.promise(() => peer.listen(link.isTls ? (storm.pick(versions) as any) : undefined))
  link.socket = yield* Tcp.connect(`127.0.0.1:${peer.port}`)
  if (link.isRelayed) {
    const [near, far] = yield* Fixtures.tcpPair()
    link.legs = [far, link.socket]
    link.socket = near
  }
  for (const socket of [link.socket, ...link.legs]) {
    yield* Socket.set(socket, Opt.NoDelay, true)
    yield* Socket.set(socket, Opt.SendBufferSize, 32_768)
  }
}

function* upgrade(link: Link): Steps {
  const closeTimeout = never
  if (link.isTls)
    link.socket = yield* Tls.client(link.socket, { ...trusting, closeTimeout, handshakeTimeout: never })
  // Deno closes a socket that it has accepted if the first read finds the end, in spite of allowHalfOpen.
  const greeting = link.ledger.add({}, 0)
  yield* Socket.writeAll(link.socket, greeting.bytes)
  greeting.status = "written"
  if (link.isFramed) {
    const maxBufferedBytes = link.storm.pick([1000, 65_536, 1_000_000])
    link.framed = yield* Framed.make(link.socket, codec, { closeTimeout, maxBufferedBytes })
  }
  if (link.isHarsh && link.storm.chance(0.5)) yield* Socket.set(link.socket, Opt.WriteTimeout, 1)
  yield* Effect.promise(() => link.peer.ready)
  // So that an unfinished read has bytes to keep, however late a busy runtime sends the rest.
  link.peer.send(1 + link.storm.below(300))
  yield* Socket.readInto(link.socket, new Uint8Array(1), { peek: true })
  link.peer.setReading(link.storm.chance(link.isHarsh ? 0.3 : 0.6))
}

/** Relays, and begins again after each interruption or timeout. */
function* relay(link: Link): Steps {
  const [a, b] = link.legs
  for (let isOver = false; !isOver;) {
    const idleTimeout = link.storm.chance(0.5) ? 2 : undefined
    const relaying = link.call("relay", Socket.relay(a, b, { idleTimeout }), (exit, error) => {
      isOver = Exit.isSuccess(exit) || (error !== undefined && error.reason !== "Timeout")
    })
    link.relaying = yield* Effect.forkScoped(relaying)
    yield* Fiber.await(link.relaying!)
  }
  for (const leg of link.legs) yield* Socket.close(leg)
}

function* windUp(link: Link): Steps {
  const { fibers, peer } = link
  link.note("winding up")
  peer.setReading(true)
  peer.finish()
  while (fibers.size > 0) yield* Fiber.await([...fibers.keys()][0]!)
  if (!link.isClosed) yield* link.shutdown("last shutdown")
  // A receiver hears of a failed write once, and a timeout loses nothing.
  const onError = ({ _tag, reason }: any) => {
    if (_tag === "WriteError" || reason === "Timeout") return
    assert.ok(link.isBroken, `the last read failed with ${reason}`)
    link.hasInputEnded = true
  }
  while (!link.isClosed && !link.hasInputEnded) yield* Effect.suspend(() => link.read(undefined, onError))
  if (link.framed) yield* link.flushBy("last flush", Framed.flush(link.framed))
  if (!link.isBroken) yield* Effect.promise(() => peer.ended)
  yield* link.call("last close", Socket.close(link.socket))
}

const check = (link: Link): void => {
  const { isBroken, isHarsh, ledger, peer } = link
  const isCut = ledger.check(peer.received, isBroken ? [] : isHarsh ? ["written"] : ["written", "accepted"])
  link.note(link.kind)
  link.note(isBroken ? "ended broken" : "ended intact")
  if (isCut) link.note(link.isTls ? "cut under TLS" : "cut")
  if (!link.isTls) return
  if (peer.sawCloseNotify) link.note("close_notify")
  if (isCut) assert.ok(!peer.sawCloseNotify, "a cut stream ended with close_notify")
  else if (!isBroken && !isHarsh && ledger.entries.every(({ status }) => status !== "unknown"))
    assert.ok(peer.sawCloseNotify, "a whole stream ended without close_notify")
}

/** Connects, stays in the storm until `weather` ends, lets everything under way end by itself, and checks the result. */
export const live = (link: Link, weather: Step): Step =>
  Effect.gen(function* () {
    link.scope = yield* Effect.scope
    yield* connect(link)
    const relaying = yield* Effect.forkScoped(link.isRelayed ? Effect.gen(() => relay(link)) : Effect.void)
    yield* upgrade(link)
    yield* weather
    yield* windUp(link)
    yield* Fiber.join(relaying)
  }).pipe(
    Effect.scoped,
    Effect.andThen(Effect.promise(() => link.peer.closed)),
    Effect.andThen(Effect.sync(() => check(link))),
    Effect.onError((cause) => Effect.sync(() => link.storm.fail(link, Cause.squash(cause))))
  )
