// The expected bytes follow the structs of macOS's headers, whose offsets the addon asserts as it compiles.
import fc from "fast-check"
import { Addr } from "sockstate/addr"
import { Cmsg } from "sockstate"
import { Effect } from "effect"
import { expect, it } from "vitest"
import {
  bsdAddresses,
  bsdControl,
  fitControl,
  groupRequest,
  groupsOf,
  linuxControl,
  readControl,
  ucredOf,
  writeControl
} from "../../src/systems/bsd.js"

const hex = (bytes: Uint8Array | undefined) => bytes && Buffer.from(bytes).toString("hex")
const bytesOf = (text: string) => Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"))
const sockaddr = (text: string) => Addr.toSockaddr(Effect.runSync(Addr.parse(text)))

it.each([
  ["1.2.3.4:80", "10 02 0050 01020304 0000000000000000"],
  ["[fe80::1%7]:443", "1c 1e 01bb 00000000 fe800000000000000000000000000001 07000000"]
])("%s has a length and macOS's family", (text, native) => {
  expect(hex(bsdAddresses.toNative(sockaddr(text)))).toBe(hex(bytesOf(native)))
  expect(hex(bsdAddresses.fromNative(bytesOf(native)))).toBe(hex(sockaddr(text)))
})

it("a path comes back without its padding, a socket with no name is unnamed, and an abstract name is refused", () => {
  const back = (native: Uint8Array) => Effect.runSync(Addr.fromSockaddr(bsdAddresses.fromNative(native)))
  const native = bsdAddresses.toNative(sockaddr("/a"))!
  expect([native[0], hex(native.subarray(1, 4))]).toEqual([native.length, "012f61"])
  expect(String(back(bytesOf(`6a01 2f61 ${"00".repeat(102)}`)))).toBe("/a")
  expect(back(bytesOf(`1001 ${"00".repeat(14)}`))).toEqual(Addr.unnamed)
  for (const address of [sockaddr("@name"), Addr.toSockaddr(Addr.unnamed)])
    expect(bsdAddresses.toNative(address)).toBeUndefined()
})

it("a control message has a header of 12 bytes, and is aligned to four", () => {
  const messages = [
    { level: 0, type: 24, data: bytesOf("40") },
    { level: 0xffff, type: 1, data: bytesOf("05000000") }
  ]
  const native = bytesOf("0d000000 00000000 18000000 40000000 10000000 ffff0000 01000000 05000000")
  expect([writeControl(bsdControl, messages), readControl(bsdControl, native)]).toEqual([native, messages])
})

const messages = fc.array(
  fc.record({ level: fc.nat(3), type: fc.nat(1), data: fc.uint8Array({ maxLength: 24 }) })
)

it("any messages pass through both layouts unchanged, and Linux's is the one that Cmsg writes", () =>
  fc.assert(
    fc.property(messages, (all) => {
      const linux = writeControl(linuxControl, readControl(bsdControl, writeControl(bsdControl, all)))
      expect([readControl(linuxControl, linux), linux]).toEqual([all, Effect.runSync(Cmsg.encode(all))])
    }),
    { seed: 1 }
  ))

it("with any room, each descriptor is either delivered or surplus, and a loss is reported", () =>
  fc.assert(
    fc.property(fc.array(fc.integer(), { minLength: 1 }), messages, fc.nat(150), (fds, others, room) => {
      const rights = { level: 9, type: 1, data: new Uint8Array(Int32Array.from(fds).buffer) }
      const all = [...others.slice(0, 1), rights, ...others.slice(1)]
      const { bytes, isCut, surplus } = fitControl(all, room, ({ level }) => level === 9)
      const got = readControl(linuxControl, bytes)
      const delivered = got
        .filter(({ level }) => level === 9)
        .flatMap(({ data }) => [...new Int32Array(data.slice().buffer)])
      expect([...delivered, ...surplus]).toEqual(fds)
      expect(bytes.length).toBeLessThanOrEqual(room)
      expect(isCut).toBe(got.length < all.length || surplus.length > 0)
    }),
    { seed: 1, numRuns: 500 }
  ))

it("credentials and groups come from an xucred", () => {
  const xucred = bytesOf(`00000000 f5010000 02000000 14000000 50000000 ${"ff".repeat(56)}`)
  expect([hex(ucredOf(xucred, 7)), hex(groupsOf(xucred))]).toEqual([
    "07000000f501000014000000",
    "1400000050000000"
  ])
})

it("a request for a group has its addresses at 4 and 132", () => {
  const request = groupRequest(3, [sockaddr("[ff02::1]:0"), sockaddr("[::2]:0")])
  expect([request.length, request[0], hex(request.subarray(4, 6)), hex(request.subarray(132, 134))]).toEqual([
    260,
    3,
    "1c1e",
    "1c1e"
  ])
  expect([request[12], request[155]]).toEqual([0xff, 2])
})
