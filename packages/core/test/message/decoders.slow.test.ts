// Arbitrary input gives a value or a typed error, and never a defect.
import { openControl } from "../../src/message/receivedControl.js"
import { Effect } from "effect"
import fc from "fast-check"
import { Addr, AddressError, Cmsg, LayoutError } from "sockstate"
import { expect, test } from "vitest"
import { constants } from "../../../../test/support/sockets.js"

const settings = { seed: 8, numRuns: 3000 }

const outcome = <A, E>(effect: Effect.Effect<A, E>) =>
  Effect.runSync(Effect.match(effect, { onFailure: (error) => error, onSuccess: (value) => value }))

const anyBytes = (maxLength: number) => fc.uint8Array({ maxLength, size: "max" })

/** A view at an odd offset, so that nothing can rely on alignment. */
const misaligned = (bytes: Uint8Array) => Uint8Array.of(0, ...bytes).subarray(1)

const unprintable = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u

const expectAddressOrError = (result: unknown) => {
  if (result instanceof AddressError) {
    expect(result.message).not.toMatch(unprintable)
    return "error"
  }
  const address = result as Addr.Addr
  expect(Addr.format(address)).not.toMatch(unprintable)
  expect(outcome(Addr.parse(Addr.format(address)))).toEqual(address)
  return address._tag
}

test("any bytes are a sockaddr whose text is printable and parses back, or an AddressError", () => {
  const sockaddrs = fc
    .tuple(fc.constantFrom([], [1, 0], [1, 0, 0], [2, 0], [10, 0], [16, 0]), anyBytes(140))
    .map(([start, rest]) => misaligned(Uint8Array.of(...start, ...rest)))
  const seen = new Set<string>()
  fc.assert(
    fc.property(sockaddrs, (bytes) => void seen.add(expectAddressOrError(outcome(Addr.fromSockaddr(bytes))))),
    settings
  )
  expect([...seen].toSorted().join()).toBe("Other,SocketV4,SocketV6,UnixAbstract,UnixPath,UnixUnnamed,error")
})

test("any text is such an address, or an AddressError that is safe to log", () => {
  const starts = [
    "",
    "[",
    "[::",
    "[::1%",
    "1.2.3.",
    "/",
    "@",
    "\0",
    "unix:",
    "unix-escaped:%",
    "sockaddr:16:"
  ]
  const rests = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom(..."0129af:.%[]@/;\n\u202e", "\ud800") }),
    anyBytes(600).map((bytes) => String.fromCharCode(...bytes))
  )
  fc.assert(
    fc.property(fc.constantFrom(...starts), rests, (start, rest) => {
      expectAddressOrError(outcome(Addr.parse(start + rest)))
      expectAddressOrError(outcome(Addr.parseUnix(start + rest)))
    }),
    settings
  )
})

const { IPPROTO_IP, IPPROTO_IPV6, SOL_SOCKET } = constants as any
const messages = fc.array(
  fc.record({
    level: fc.constantFrom(SOL_SOCKET, IPPROTO_IP, IPPROTO_IPV6),
    type: fc.nat(70),
    data: anyBytes(24)
  }),
  { maxLength: 12, size: "max" }
)

test("any bytes are control messages that lie inside them, or a LayoutError", () => {
  const damaged = fc.tuple(messages, fc.nat(), fc.nat(255), fc.nat(9)).map(([all, at, byte, cut]) => {
    const bytes = Effect.runSync(Cmsg.encode(all))
    bytes[at % bytes.length] = byte
    return bytes.subarray(0, bytes.length - cut)
  })
  const seen = new Set<boolean>()
  fc.assert(
    fc.property(fc.oneof(anyBytes(200), damaged).map(misaligned), (bytes) => {
      const result = outcome(Cmsg.decode(bytes))
      seen.add(result instanceof LayoutError)
      if (result instanceof LayoutError) return
      expect(result.reduce((sum, { data }) => sum + Cmsg.length(data.length), 0)).toBeLessThanOrEqual(
        bytes.length
      )
    }),
    settings
  )
  expect(seen.size).toBe(2)
})

test("a known control message of any length is read or passed on, and each descriptor is accounted for", () => {
  fc.assert(
    fc.property(messages, (all) => {
      const closed: Array<number> = []
      const close = (fd: number) => {
        closed.push(fd)
        return 0
      }
      const driver = { constants, close }
      const contents = openControl(
        { kernel: { driver } } as any,
        Effect.runSync(Cmsg.encode(all)),
        false,
        undefined,
        0
      )
      const sent = all
        .filter(
          ({ level, type }) =>
            level === SOL_SOCKET && [constants.SCM_RIGHTS, constants.SCM_PIDFD].includes(type)
        )
        .flatMap(({ data }) => [...new Int32Array(data.slice().buffer, 0, data.length >> 2)])
      expect(closed).toEqual(sent.filter((fd) => fd >= 0))
      expect(contents.controlTruncated).toBe(closed.length > 0)
      expect(all).toEqual(expect.arrayContaining([...contents.control]))
    }),
    settings
  )
})
