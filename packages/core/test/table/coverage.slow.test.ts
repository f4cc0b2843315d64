// Holds the table to what the public calls do, by trying each of them on each kind of handle.
import { firstOf, Handle } from "@sockstate/core/siblings"
import { type Row, table } from "@sockstate/core/table"
import { Cause, Effect, Exit } from "effect"
import { closeSync } from "node:fs"
import * as net from "node:net"
import * as Library from "sockstate"
import * as Node from "sockstate/node"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, settle } from "../../../../test/support/effect.js"
import { identity } from "../../../../test/support/tls.js"

const { Codec, Fd, Framed, Opt, Setup, Socket, Tcp, Tls, Udp, Unix } = Library
const here = "127.0.0.1:0"
const connection = Effect.map(Fixtures.unixPair("stream"), ([near]) => near)

const handles: Array<Effect.Effect<any, any, any>> = [
  Tcp.socket("ipv4"),
  Effect.flatMap(Tcp.socket("ipv4"), Socket.bind(here)),
  Tcp.listen(here),
  connection,
  Effect.map(Fixtures.udpPair(), ([near]) => near),
  Effect.flatMap(connection, Framed.make(Codec.lines())),
  Effect.flatMap(connection, Fd.duplicate)
]

const argumentLists = (self: unknown, peer: unknown): Array<Array<unknown>> => [
  [self],
  [self, peer],
  [self, here],
  [self, 1],
  [self, identity],
  [self, Codec.lines()],
  [self, Opt.ReuseAddress, true],
  [self, Setup.bind(here)],
  [self, { state: "Connected", kind: "stream", family: "unix" }],
  [self, new net.Server()],
  [self, new net.Server(), { closeListener: true }],
  [self, () => Effect.void, { closeListener: true }],
  [[self], () => ({ pid: process.pid })]
]

const calls = Object.entries({ Fd, Framed, Node, Setup, Socket, Tcp, Tls, Udp, Unix }).flatMap(
  ([module, members]) =>
    Object.entries(members).flatMap(([name, call]) =>
      typeof call === "function" ? [[`${module}.${name}`, call] as [string, any]] : []
    )
)

const refusalOf = (handle: any): Effect.Effect<string | undefined> => {
  const probe: any = Handle.is(handle) ? Socket.takeError : Fd.isOwned(handle) ? Fd.borrow : Framed.flush
  return Effect.match(probe(handle), {
    onSuccess: () => undefined,
    onFailure: ({ reason }: any) => reason
  }) as any
}

const dispose = (given: any) => {
  if (typeof (given.fd ?? given) === "number") closeSync(given.fd ?? given)
  else (given.destroy ?? given.close)?.call(given)
}

it("the table has every public call that retires a handle, and says what each leaves", function* () {
  const rows = new Map<string, Row>(Object.entries(table))
  const { address } = yield* Fixtures.tcpListener()
  const retiring = new Set<string>()

  const attempt = (name: string, call: any, make: (typeof handles)[number]) =>
    Effect.gen(function* () {
      const self = yield* make
      const row = rows.get(name)
      for (const args of argumentLists(self, address)) {
        const made = yield* Effect.exit(Effect.sync(() => call(...args)))
        if (Exit.isFailure(made) || !Effect.isEffect(made.value)) continue
        const exit: any = yield* firstOf(Effect.exit(made.value as any), settle)
        const refusal = yield* refusalOf(self)
        if (refusal !== "Stale" && refusal !== "Closed") continue
        retiring.add(name)
        if (row === undefined) return
        if (exit === undefined || Exit.isFailure(exit)) {
          expect(
            row.from.map(({ afterFailure }) => afterFailure),
            name
          ).not.toEqual(["usable"])
          if (exit !== undefined) expect(Cause.squash(exit.cause), name).toMatchObject({ _tag: row.error })
        } else {
          if (row.leaves === "given away") dispose(exit.value)
          if (Handle.is(self)) expect(refusal, name).toBe(row.leaves === "stale" ? "Stale" : "Closed")
          if (row.to !== undefined) expect(row.to, name).toContain(exit.value.state)
        }
        return
      }
    })

  for (const [name, call] of calls)
    for (const make of handles) yield* Effect.scoped(attempt(name, call, make))
  yield* settle
  // A Setup retires a handle through the calls that its steps stand for.
  const listed = [...rows].flatMap(([name, { leaves }]) => (leaves === "usable" ? [] : name))
  expect([...retiring].toSorted()).toEqual([...listed, "Setup.run"].toSorted())
})
