import { describe } from "vitest"
import { check, gen } from "../support/cases.js"

describe("what retires a handle", () =>
  check("no-stale-socket", {
    "each transition does, and the new handle is live": gen(`
      const bound = yield* Socket.bind(s, at)
      yield* Socket.listen(»s)
      const listener = yield* Socket.listen(bound)
      yield* Socket.localAddress(»bound)
      yield* Socket.accept(listener)
      const connected = yield* Socket.connect(u, peer)
      yield* Socket.disconnect(connected)
      yield* Socket.send(»connected, "x")`),
    "a TLS upgrade does": gen(`
      const secure = yield* Tls.client(c, { ca })
      yield* Socket.writeAll(secure, "x")
      yield* Socket.writeAll(»c, "x")`),
    "each hand-over does": gen(`
      yield* Node.toNetSocket(c)
      yield* Socket.read(»c)
      const [a, b] = yield* Unix.pair("stream")
      yield* Node.toChild([a], spawn)
      yield* Socket.relay(b, »a)
      yield* Socket.release(b)
      yield* Socket.fd(»b)
      const listener = yield* Tcp.listen(at)
      yield* Node.listen(listener, server)
      yield* Socket.serve([»listener], handler)`),
    "a second close is harmless, but not one of a stale handle whose socket is open": gen(`
      yield* Socket.close(c)
      yield* Socket.close(c)
      yield* Socket.closeGracefully(c)
      const bound = yield* Socket.bind(s, at)
      yield* Socket.close(»s)
      yield* Socket.close(bound)
      yield* Socket.close(s)`),
    "a failed connect may have closed a socket whose kind is not known": `
      export const f = (s) => Effect.gen(function* () {
        const bound = yield* Socket.bind(s, at)
        yield* Effect.flip(Socket.connect(bound, peer))
        yield* Socket.localAddress(bound)
        yield* Socket.localAddress(»s)
        yield* Socket.close(s)
      })`,
    "looking at a stale handle is harmless": gen(`
      yield* Socket.bind(s, at)
      yield* Effect.log(s, s.state, String(s), Socket.isSocket(s), Socket.hasKind(s, "stream"))
      yield* report(s)`),
    "setting an option gives the same handle": gen(`
      const same = yield* Socket.set(s, Opt.NoDelay, true)
      yield* Socket.bind(s, at)
      yield* Socket.listen(»same)`),
    "a Setup does only if it has a transition": gen(`
      const tuning = Setup.all([Setup.set(Opt.NoDelay, true), Setup.empty])
      yield* Setup.run(s, tuning)
      yield* Setup.run(s, tuning.pipe(Setup.andThen(Setup.bind(at))))
      yield* Socket.listen(»s)
      yield* Setup.run(u, unseen)
      yield* Socket.bind(u, at)`),
    "a transition leaves a clone behind, which can still be closed": gen(`
      const twin = yield* Socket.clone(s)
      yield* Socket.bind(s, at)
      yield* Socket.bind(»twin, at)
      yield* Socket.close(twin)
      const other = yield* Socket.clone(c)
      yield* Socket.close(c)
      yield* Socket.read(other)`),
    "serve closes its listener only when asked": gen(`
      const listener = yield* Tcp.listen(at)
      yield* Effect.ignore(Effect.timeout(Socket.serve(listener, handler), 5))
      yield* Socket.serve(listener, handler, { closeListener: true })
      yield* Socket.accept(»listener)`),
    "a framed connection is retired by a new codec and by detach": gen(`
      const lines = yield* Framed.make(c, codec)
      const frames = yield* Framed.withCodec(lines, other)
      yield* Framed.recv(»lines)
      yield* Socket.read(yield* Framed.detach(frames))
      yield* Framed.send(»frames, 1)
      yield* Socket.read(c)`),
    "adopting retires an owned descriptor, but not a number": gen(`
      const owned = yield* Fd.adopt(3)
      yield* Socket.fromAnyFd(owned)
      yield* Fd.borrow(»owned)
      yield* Socket.fromAnyFd(number)
      yield* Fd.duplicate(number)`),
    "a Stream uses its socket when it runs": gen(`
      const bytes = Socket.readStream(»c)
      yield* Socket.close(c)
      yield* bytes.pipe(Stream.take(1), Stream.runDrain)`),
    "the end of a scope closes what was made in it": gen(`
      let kept
      yield* Effect.scoped(Effect.gen(function* () { kept = yield* Tcp.connect(peer) }))
      yield* Socket.read(»kept)
      yield* Socket.read(c)`)
  }))

describe("imports", () =>
  check("no-stale-socket", {
    "renamed ones are followed": `import { Effect as E } from "effect"
      import { Socket as S } from "sockstate"
      export const f = (s) => E.andThen(S.close(s), S.read(»s))`,
    "namespaces are followed": `import * as Fx from "effect"
      import * as Net from "sockstate"
      export const f = (s) => Fx.Effect.andThen(Net.Socket.close(s), Fx.pipe(»s, Net["Socket"].read))`,
    "subpaths are followed": `import { flatMap } from "effect/Effect"
      import { pipe } from "effect/Function"
      import * as Socket from "sockstate/Socket"
      import { client as secure } from "sockstate/Tls"
      const { read } = Socket
      export const f = (s) => pipe(secure(s), flatMap(() => read(»s)))`,
    "another package's Socket, and a local one, are left alone": `import { Effect } from "effect"
      import { Socket } from "other"
      import { Tls } from "sockstate"
      export const f = (s) => Effect.andThen(Socket.close(s), Socket.read(s))
      export const g = (s, Tls) => Effect.andThen(Tls.client(s), Tls.client(s))`
  }))
