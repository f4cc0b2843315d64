import { describe } from "vitest"
import { check, gen } from "../support/cases.js"

describe("a socket that leaves its scope", () =>
  check("no-escaping-socket", {
    directly: `export const a = »Effect.scoped(Tcp.connect(peer))
      export const b = () => »Effect.scoped(Unix.pair("stream"))
      Effect.runPromise(»Effect.scoped(Udp.bind(at))).then(use)`,
    "by a pipe": `export const a = Tcp.socket("ipv4").pipe(Effect.flatMap(Socket.bind(at)), »Effect.scoped)
      export const b = pipe(Tcp.connect(peer), Effect.tap(Socket.writeAll("x")), »Effect.scoped, Effect.orDie)`,
    "by a generator's return": `export const a = »Effect.scoped(Effect.gen(function* () {
        const plain = yield* Tcp.connect(peer)
        if (secure) return yield* Tls.client(plain)
      }))
      export const b = Effect.fn(function* () { return yield* Tcp.listen(at) }, »Effect.scoped)`,
    "inside a literal": `export const a = »Effect.scoped(Effect.map(Tcp.listen(at), (listener) => ({ port, all: [listener] })))`,
    "into a Layer": `import { Effect, Layer } from "effect"
      import { Tcp } from "sockstate"
      export const live = Layer.effect(Connection, »Effect.scoped(Tcp.connect(peer)))`,
    "into a variable": gen(`
      const accepted = yield* »Effect.scoped(Socket.accept(listener))
      yield* handle(accepted)`)
  }))

describe("what may leave a scope", () =>
  check("no-escaping-socket", {
    "a result that is no socket": `export const a = Effect.scoped(Effect.flatMap(Tcp.listen(at), Socket.localAddress))
      export const b = Effect.scoped(Effect.map(Tcp.connect(peer), (c) => ({ family: c.family })))`,
    "what a hand-over gave": `export const a = Effect.scoped(Effect.flatMap(Tcp.connect(peer), Node.toNetSocket))`,
    "a socket of an outer scope, even after a transition": gen(`
      return yield* Effect.scoped(Socket.bind(s, at))`),
    "a socket that was given to another scope": `export const a = (outer) => Effect.scoped(Tcp.connect(peer).pipe(Scope.extend(outer)))
      export const b = (outer) => Effect.scoped(Scope.provide(Tcp.connect(peer), outer))
      export const c = (outer) => Effect.scoped(Effect.provideService(Tcp.connect(peer), Scope.Scope, outer))`,
    "a probe, whose socket is thrown away": gen(`
      yield* Effect.scoped(Tcp.connect(peer))
      const tried = yield* Effect.either(Effect.scoped(Tcp.connect(peer)))
      const isUp = yield* Tcp.connect(peer).pipe(Effect.scoped, Effect.as(true))
      yield* Effect.all([Effect.scoped(Tcp.connect(peer))], { discard: true })
      if (yield* Effect.isSuccess(Effect.scoped(Tcp.connect(peer)))) return
      return isUp && Either.isRight(tried)`)
  }))
