// Which sockets a call or an option allows, as bits, so that the check on the hot path is one AND.
import { type Fault, refuse } from "./Fault.js"
import type { Family, Kind, Socket, State } from "./types.js"

export const states: ReadonlyArray<State> = ["Unbound", "Bound", "Listening", "Connected"]
export const kinds: ReadonlyArray<Kind> = ["stream", "datagram", "seqpacket", "raw"]
export const families: ReadonlyArray<Family> = ["ipv4", "ipv6", "unix", "other"]
export const ipFamilies = ["ipv4", "ipv6"] as const

/** Every combination of these; a missing list allows everything. */
export interface Allowed {
  readonly states?: ReadonlyArray<State> | undefined
  readonly kinds?: ReadonlyArray<Kind> | undefined
  readonly families?: ReadonlyArray<Family> | undefined
}

/** The terms of a call that takes any byte stream, plain or TLS. */
export const byteStream = { allowed: [{ states: ["Connected"], kinds: ["stream"] }], takesTls: true } as const

export type Shape = Pick<Socket, "state" | "kind" | "family">

const bits = new Map([...states, ...kinds, ...families].map((name, index) => [name, 1 << index]))

export const bitsOf = (state: State, kind: Kind, family: Family): number =>
  bits.get(state)! | bits.get(kind)! | bits.get(family)!

/** The further bit of a TLS connection. */
export const encryptedBit = 1 << bits.size

export const maskOf = (allowed: Allowed): number =>
  [...(allowed.states ?? states), ...(allowed.kinds ?? kinds), ...(allowed.families ?? families)].reduce(
    (mask, name) => mask | (bits.get(name) ?? 0),
    0
  )

const oneOf = (names: ReadonlyArray<string>): string => [...new Set(names)].join(" or ")

/** Says why none of the alternatives allows a socket. Kind and family come first, since no transition changes them. */
export const mismatch = (alternatives: ReadonlyArray<Allowed>, { family, kind }: Shape): Fault => {
  const ofKind = alternatives.filter((allowed) => allowed.kinds?.includes(kind) ?? true)
  if (ofKind.length === 0) {
    return refuse(
      "WrongKind",
      `it needs a ${oneOf(alternatives.flatMap((allowed) => allowed.kinds ?? []))} socket`
    )
  }
  const ofFamily = ofKind.filter((allowed) => allowed.families?.includes(family) ?? true)
  if (ofFamily.length === 0) {
    return refuse(
      "WrongFamily",
      `it needs the family ${oneOf(ofKind.flatMap((allowed) => allowed.families ?? []))}`
    )
  }
  return refuse(
    "WrongState",
    `it needs a socket that is ${oneOf(ofFamily.flatMap((allowed) => allowed.states ?? []))}`
  )
}

export const bypassesTls = (): Fault =>
  refuse("WrongKind", "that would go around the encryption of a TLS connection", {
    cure: "Use the reads and writes of a byte stream."
  })
