// Call sequences. Independent calls seldom get far, so short runs that set something up are mixed in.
import type { Arbitrary } from "fast-check"
import type { Call, Protocol, Spot, Switch, Target } from "../model/callTypes.js"
import type { FastCheck } from "./FastCheck.js"

const themes: ReadonlyArray<ReadonlyArray<Protocol>> = [
  ["tcp4"],
  ["udp4"],
  ["unixStream"],
  ["unixDatagram"],
  ["unixSeqpacket"],
  ["tcp4", "tcp6"],
  ["udp4", "udp6"],
  ["tcp4", "tcp6", "udp4", "udp6", "unixStream", "unixDatagram", "unixSeqpacket"]
]

const pairKinds = { unixStream: "stream", unixDatagram: "datagram", unixSeqpacket: "seqpacket" } as const

const sequencesOf = (
  fc: FastCheck,
  protocols: ReadonlyArray<Protocol>,
  misuse: Arbitrary<boolean>,
  maxLength: number
): Arbitrary<Array<Call>> => {
  const has = (pattern: RegExp): boolean => protocols.some((protocol) => pattern.test(protocol))
  const upTo = (max: number): Arbitrary<number> => fc.integer({ min: 0, max })
  const spot: Arbitrary<Spot> = fc.record({ host: upTo(2), port: fc.constantFrom(0, 0, 0, 1, -1) })
  const target: Arbitrary<Target> = fc.oneof(upTo(3), upTo(1), fc.record({ host: upTo(2), port: upTo(1) }))
  const text = fc.constantFrom("a", "", "hello", "0123456789")
  const switches: Array<Switch> = [
    ...(has(/tcp|udp/) ? (["ReuseAddress", "ReusePort"] as const) : []),
    ...(has(/6/) ? (["OnlyV6"] as const) : []),
    ...(has(/tcp/) ? (["Linger"] as const) : []),
    ...(has(/unix/) ? (["PassCredentials"] as const) : [])
  ]
  const option = fc.constantFrom(...switches)
  const sized = { maxBytes: fc.constantFrom(100, 1, 4) }

  const step = (
    weight: number,
    when: RegExp,
    ops: ReadonlyArray<string>,
    fields: Record<string, Arbitrary<unknown>> = {}
  ): Weighted => ({
    weight: has(when) ? weight : 0,
    arbitrary: fc
      .record({ op: fc.constantFrom(...ops), socket: upTo(5), misuse, ...fields })
      .map((call) => [{ ...call } as Call])
  })
  const run = (
    weight: number,
    when: RegExp,
    build: (protocol: Protocol, at: Spot, to: Target, small: number) => Array<Call>
  ): Weighted => ({
    weight: has(when) ? weight : 0,
    arbitrary: fc
      .tuple(
        fc.constantFrom(...(has(when) ? protocols.filter((name) => when.test(name)) : protocols)),
        spot,
        target,
        upTo(2),
        fc.array(option, { maxLength: 2 })
      )
      .map(([protocol, at, to, small, options]) => {
        const [first, ...rest] = build(protocol, at, to, small)
        return [
          first!,
          ...options.map((name): Call => ({ op: "set", socket: 0, option: name, on: true })),
          ...rest
        ]
      })
  })
  const [any, connections, datagrams] = [/./, /tcp|Stream|Seq/, /udp|Datagram/]
  const open = (protocol: Protocol): Call => ({ op: "open", protocol })
  const bind = (at: Spot): Call => ({ op: "bind", socket: 0, at })
  const connect = (to: Target): Call => ({ op: "connect", socket: 0, to })
  const listen = (backlog: number): Call => ({ op: "listen", socket: 0, backlog })

  const chunk = fc.oneof(
    run(2, any, (protocol) => [open(protocol)]),
    run(3, any, (protocol, at) => [open(protocol), bind(at)]),
    run(3, any, (protocol, _, to) => [open(protocol), connect(to)]),
    run(3, datagrams, (protocol, at, to) => [open(protocol), bind(at), connect(to)]),
    run(2, connections, (protocol, at, _, backlog) => [open(protocol), bind(at), listen(backlog)]),
    run(3, connections, (protocol, at, _, backlog) => [
      open(protocol),
      bind(at),
      listen(backlog),
      open(protocol),
      connect(0),
      { op: "accept", socket: 0 }
    ]),
    run(2, /unix/, (protocol) => [{ op: "pair", kind: pairKinds[protocol as keyof typeof pairKinds] }]),
    step(2, any, ["bind"], { at: spot }),
    step(1, connections, ["listen"], { backlog: upTo(2) }),
    step(3, any, ["connect"], { to: target }),
    step(3, connections, ["accept"]),
    step(2, datagrams, ["disconnect"]),
    step(9, /tcp|Stream/, ["write"], { text }),
    step(7, /udp|Datagram|Seq/, ["send"], { text }),
    step(7, datagrams, ["sendTo"], { text, to: target }),
    step(7, /tcp|Stream/, ["read"], sized),
    step(5, /udp|Datagram|Seq/, ["recv"], sized),
    step(5, datagrams, ["recvFrom"], sized),
    step(3, any, ["peek", "recvMsg"], sized),
    step(3, /unix/, ["pass"], { passed: upTo(5) }),
    step(3, /unix/, ["recvMsg"], sized),
    step(4, any, ["shutdown"], { direction: fc.constantFrom("write", "read", "both") }),
    step(5, any, ["close"]),
    step(1, any, ["set"], { option, on: fc.boolean() }),
    step(1, any, ["get"], { option }),
    step(5, any, ["localAddress", "peerAddress", "takeError", "clone"])
  )
  return fc.array(chunk, { maxLength, size: "max" }).map((chunks) => chunks.flat().slice(0, maxLength))
}

interface Weighted {
  readonly weight: number
  readonly arbitrary: Arbitrary<Array<Call>>
}

export const callSequences = (
  fc: FastCheck,
  protocols: ReadonlyArray<Protocol> | undefined,
  misuse: Arbitrary<boolean>,
  maxLength: number
): Arbitrary<Array<Call>> =>
  fc.oneof(
    ...(protocols === undefined ? themes : [protocols]).map((theme) =>
      sequencesOf(fc, theme, misuse, maxLength)
    )
  )
