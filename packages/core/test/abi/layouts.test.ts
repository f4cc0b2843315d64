import * as structs from "../../src/abi/structs.js"
import { Effect, Exit } from "effect"
import fc from "fast-check"
import { Cmsg, CStruct, LayoutError, Socket, Unix } from "sockstate"
import { describe, expect, test } from "vitest"
import { it, reasonOf } from "../../../../test/support/effect.js"
import { constants } from "../../../../test/support/sockets.js"
import { python } from "../../../../test/support/tools.js"

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex")

describe("CStruct", () => {
  const inner = CStruct.struct({ tag: CStruct.uint8, count: CStruct.int16 })
  const outer = CStruct.struct({
    flag: CStruct.int8,
    time: CStruct.int64,
    pairs: CStruct.array(inner, 2),
    ratio: CStruct.float32,
    port: CStruct.uint16be,
    name: CStruct.bytes(3)
  })
  const value = {
    flag: -1,
    time: -(2n ** 40n),
    pairs: [
      { tag: 1, count: -2 },
      { tag: 255, count: 3 }
    ],
    ratio: 0.5,
    port: 0x0102,
    name: Uint8Array.of(7, 8, 9)
  }

  it("lays a struct out as ctypes does", function* (context) {
    const expected = python(context).run(`
from ctypes import *
class Inner(Structure): _fields_ = [("tag", c_uint8), ("count", c_int16)]
class Outer(Structure): _fields_ = [("flag", c_int8), ("time", c_int64), ("pairs", Inner * 2), ("ratio", c_float), ("port", c_uint16.__ctype_be__), ("name", c_uint8 * 3)]
print(sizeof(Outer), alignment(Outer), Outer.port.offset, bytes(Outer(-1, -2**40, ((1, -2), (255, 3)), 0.5, 0x0102, (7, 8, 9))).hex())`)
    expect(
      [
        outer.size,
        outer.alignment,
        CStruct.offsetOf(outer, "port"),
        hex(yield* CStruct.toBytes(outer, value))
      ].join(" ")
    ).toBe(expected)
    expect(CStruct.struct({ a: CStruct.uint8, b: CStruct.uint64 }, { packed: true }).size).toBe(9)
  })

  it("writes, reads and iterates at unaligned offsets", function* () {
    const buffer = new Uint8Array(1 + 2 * outer.size)
    expect(yield* CStruct.write(outer, value, buffer, 1)).toBe(1 + outer.size)
    expect(yield* CStruct.read(outer, buffer, 1)).toEqual(value)
    expect(yield* CStruct.iterate(outer, buffer.subarray(1))).toEqual([value, CStruct.zeroed(outer)])
    expect(CStruct.zeroed(inner)).toEqual({ tag: 0, count: 0 })
  })

  it("refuses what does not fit, and then writes nothing", function* () {
    const buffer = new Uint8Array(5)
    expect((yield* Effect.flip(CStruct.write(inner, { tag: 1, count: 40_000 }, buffer))).message).toContain(
      "count must be"
    )
    expect(yield* reasonOf(CStruct.write(inner, { tag: 1, count: 1 }, buffer, 2))).toBe("UnexpectedEnd")
    expect(yield* reasonOf(CStruct.read(inner, buffer, 2))).toBe("UnexpectedEnd")
    expect(yield* reasonOf(CStruct.iterate(inner, buffer))).toBe("UnexpectedEnd")
    expect(yield* reasonOf(CStruct.toBytes(CStruct.uint64, -1n))).toBe("InvalidArgument")
    expect(buffer).toEqual(new Uint8Array(5))
    expect(() => CStruct.bytes(-1)).toThrow(LayoutError)
  })

  test.each(Object.entries(structs))(
    "the library's %s has the size in the system headers",
    (name, layout) => {
      expect(layout.size).toBe(constants[`SIZEOF_${name}`])
    }
  )
})

describe("Cmsg", () => {
  it("has Python's sizes", function* (context) {
    const sizes = [0, 1, 8, 9].flatMap((size) => [Cmsg.length(size), Cmsg.space(size)])
    expect([...sizes, Cmsg.spaceForFds(3), Cmsg.spaceForCredentials].join(" ")).toBe(
      python(context).run(
        `from socket import *; print(*[f(n) for n in (0, 1, 8, 9) for f in (CMSG_LEN, CMSG_SPACE)], CMSG_SPACE(12), CMSG_SPACE(12))`
      )
    )
  })

  it("writes messages of any level and type, and reads them back", function* () {
    const messages = [
      { level: 41, type: -2, data: Uint8Array.of(1, 2, 3) },
      { level: 0, type: 8, data: new Uint8Array(0) }
    ]
    const buffer = new Uint8Array(Cmsg.space(3) + Cmsg.space(0))
    expect(yield* Cmsg.write(messages[1]!, buffer, yield* Cmsg.write(messages[0]!, buffer))).toBe(
      buffer.length
    )
    expect([buffer, yield* Cmsg.decode(buffer)]).toEqual([yield* Cmsg.encode(messages), messages])
    expect(yield* reasonOf(Cmsg.write(messages[0]!, buffer, 24))).toBe("UnexpectedEnd")
    expect(yield* reasonOf(Cmsg.encode([{ level: 0, type: 0, data: new Uint8Array(65_536) }]))).toBe(
      "LimitExceeded"
    )
  })

  it("a message written by hand reaches the kernel", function* () {
    const [left, right] = yield* Unix.pair("datagram")
    const data = yield* CStruct.toBytes(CStruct.int32, yield* Socket.fd(left))
    yield* Socket.sendMsg(left, {
      data: "x",
      control: [{ level: constants.SOL_SOCKET, type: constants.SCM_RIGHTS, data }]
    })
    expect((yield* Socket.recvMsg(right)).fds).toHaveLength(1)
  })

  test("malformed bytes give an error or messages that lie inside them", () => {
    const length = fc.oneof(fc.bigInt(0n, 80n), fc.bigUintN(64))
    const piece = fc
      .tuple(length, fc.uint8Array({ maxLength: 40, size: "max" }))
      .map(([claim, rest]) => [...new Uint8Array(BigUint64Array.of(claim).buffer), ...rest])
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 3 }), (pieces) => {
        const bytes = Uint8Array.from(pieces.flat())
        const exit = Effect.runSyncExit(
          Effect.catchTag(Cmsg.decode(bytes), "LayoutError", () => Effect.succeed([]))
        )
        return (
          Exit.isSuccess(exit) &&
          exit.value.reduce((sum, { data }) => sum + Cmsg.length(data.length), 0) <= bytes.length
        )
      }),
      { seed: 16, numRuns: 5000 }
    )
  })
})
