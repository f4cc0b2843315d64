import { Effect, Fiber, Option } from "effect"
import { Opt, Socket } from "sockstate"
import { expect } from "vitest"
import { reasonOf, start, text } from "../../../../test/support/effect.js"
import { onEveryStream } from "../../../../test/support/transports.js"

const line = (socket: any) => Effect.map(Socket.readLine(socket), Option.getOrNull)

onEveryStream((it, pair, isTcp) => {
  it("what is read ahead goes to whatever reads next", function* () {
    const [near, far] = yield* pair
    yield* Socket.writeAll(far, "one\r\n\ntwo--three--12345")
    yield* Socket.shutdown(far, "write")
    expect([yield* line(near), yield* line(near)]).toEqual(["one", ""])
    expect(text(yield* Socket.readUntil(near, "--"))).toBe("two")
    expect(text(yield* near.pipe(Socket.readUntil(Buffer.from("--"), { maxBytes: 5 })))).toBe("three")
    expect(text(yield* Socket.readExact(near, 2))).toBe("12")
    expect(yield* reasonOf(Socket.readLine(near))).toBe("UnexpectedEnd")
    expect(text(yield* Socket.read(near))).toBe("345")
    expect(yield* line(near)).toBe(null)
  })

  it("no failure or interruption loses a byte", function* () {
    const [near, far] = yield* pair
    yield* Socket.writeAll(far, Buffer.from("abc\xff", "latin1"))
    yield* Fiber.interrupt(yield* start(Socket.readLine(near)))
    expect(yield* reasonOf(Socket.readLine(near, { maxBytes: 3 }))).toBe("LimitExceeded")
    expect(yield* reasonOf(Socket.readUntil(near, ""))).toBe("InvalidArgument")
    yield* Socket.writeAll(far, "\n")
    expect(yield* reasonOf(Socket.readLine(near))).toBe("Malformed")
    expect([...Option.getOrThrow(yield* Socket.readUntil(near, "\n"))]).toEqual([97, 98, 99, 255])
  })

  it("unread puts a copy in front, and wakes a reader", function* () {
    const [near, far] = yield* pair
    yield* Socket.writeAll(far, "tail")
    const waiting = yield* start(line(near))
    const bytes = Buffer.from("b\nc")
    yield* Socket.unread(near, bytes)
    bytes.fill(0)
    expect(yield* Fiber.join(waiting)).toBe("b")
    for (const piece of ["", "2", "1"]) yield* Socket.unread(near, piece)
    expect(text(yield* Socket.read(near))).toBe("12ctail")
  })

  if (isTcp) return

  for (const credentials of [false, true]) {
    it(`descriptors behind a line wait for recvMsg, with PassCredentials ${credentials}`, function* () {
      const [near, far] = yield* pair
      yield* Socket.set(near, Opt.PassCredentials, credentials)
      yield* Socket.writeAll(far, "one\ntwo\n")
      yield* Socket.sendMsg(far, { data: "@", fds: [far] })
      expect([yield* line(near), yield* line(near)]).toEqual(["one", "two"])
      const { controlTruncated, data, fds }: any = Option.getOrThrow(yield* Socket.recvMsg(near) as any)
      expect([text(data), fds.length, controlTruncated]).toEqual(["@", 1, false])
    })
  }

  it("descriptors on a line's own bytes are closed, and the next recvMsg says so", function* () {
    const [near, far] = yield* pair
    yield* Socket.sendMsg(far, { data: "one\nab", fds: [far] })
    expect(yield* line(near)).toBe("one")
    const next = Effect.map(Socket.recvMsg(near, { maxBytes: 1 }) as any, ({ value }: any) => [
      text(value.data),
      value.controlTruncated
    ])
    expect([yield* next, yield* next]).toEqual([
      ["a", true],
      ["b", false]
    ])
  })
})
