import { Effect, Fiber, Option } from "effect"
import { Fd, Socket, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { failureOf, isDone, it, reasonOf, start, text } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { pythonChild } from "../../../../test/support/processes.js"

/** Python sends the descriptors `fds` that `make` leaves, and then runs `rest`. */
function* fromPython(context: any, make: string, rest = "") {
  const { address, listener } = yield* Fixtures.unixListener("stream")
  const script = `${make}
link = socket.socket(socket.AF_UNIX); link.connect(sys.argv[1]); socket.send_fds(link, [b"x"], fds)
${rest}`
  const peer = yield* pythonChild(context, script, [address])
  const { fds } = Option.getOrThrow(yield* Socket.recvMsg(yield* Socket.accept(listener)) as any) as any
  return { fds, peer }
}

it("a received file is read and written, at its own position or any other", function* (context) {
  const make = `import tempfile; file = tempfile.TemporaryFile(buffering=0); file.write(b"hello"); fds = [file.fileno()]`
  const [file] = (yield* fromPython(context, make)).fds
  expect(yield* Fd.read(file)).toEqual(Option.none())
  yield* Fd.writeAll(file, " there")
  expect(yield* Fd.write("J", { position: 0 })(file)).toBe(1)
  expect(text(yield* Fd.read(file, { position: 0 }))).toBe("Jello there")
  expect(text(yield* Fd.read({ position: 6, maxBytes: 3 })(file))).toBe("the")
  for (const call of [Fd.read(file, { position: -1 }), Fd.read(3 as any, {}), Fd.write(file, 5 as any)])
    expect(yield* reasonOf(call as any)).toBe("InvalidArgument")
})

for (const blocks of ["True", "False"]) {
  it(`a received pipe makes only its fiber wait, and keeps its mode (blocking: ${blocks})`, function* (context) {
    const make = `fds = os.pipe()\nfor each in fds: os.set_blocking(each, ${blocks})`
    const { fds, peer } = yield* fromPython(context, make, "input(); print(*map(os.get_blocking, fds))")
    const [reader, writer] = fds
    yield* Fiber.interrupt(yield* start(Fd.read(reader)))
    const sent = Uint8Array.from({ length: 300_000 }, (_, index) => index % 251)
    const writing = yield* start(Fd.writeAll(writer, sent))
    expect(isDone(writing)).toBe(false)
    let received = Buffer.alloc(0)
    while (received.length < sent.length)
      received = Buffer.concat([received, Option.getOrThrow(yield* Fd.read(reader))])
    expect(received.equals(sent)).toBe(true)
    expect([yield* reasonOf(Fd.read(writer)), yield* reasonOf(Fd.write(reader, "x"))]).toEqual([
      "BadDescriptor",
      "BadDescriptor"
    ])
    expect((yield* Effect.flip(Fd.read(reader, { position: 0 }))).message).toMatch(
      /on Fd\(\d+\).*Only a file/
    )
    expect(yield* Effect.andThen(peer.say(""), peer.output)).toBe(`${blocks} ${blocks}`)

    const waiting = yield* start(Fd.read(reader))
    yield* Fd.close(reader)
    expect((yield* failureOf(waiting)).reason).toBe("Closed")
    expect(yield* reasonOf(Fd.write(writer, "x"))).toBe("BrokenPipe")
  })
}

function* asSocket() {
  const [near, far] = yield* Unix.pair("stream")
  const fd = yield* Fd.duplicate(near)
  const reader = yield* start(Fd.read(fd))
  yield* Effect.andThen(Socket.writeAll(far, "ping"), Fd.writeAll(fd, "pong"))
  expect([text(yield* Fiber.join(reader)), text(yield* Socket.read(far))]).toEqual(["ping", "pong"])
  expect(yield* Effect.andThen(Socket.close(far), Fd.read(fd))).toEqual(Option.none())
}
it("a socket's descriptor is read and written too", asSocket)
itInMemory("the same in memory", asSocket)
