// Authenticates to a D-Bus daemon by the socket's credentials, calls Hello, and prints the name it is given.
// It needs Linux.
//
//   node dbus-hello.js /path/to/bus
import { Console, Effect } from "effect"
import { type Connected, Socket, Unix } from "sockstate"

const [path = "bus"] = process.argv.slice(2)

const uint32 = (value: number): Buffer => Buffer.from([0, 8, 16, 24].map((shift) => value >>> shift))
const padding = (length: number): number => -length & 7
const pad = (bytes: Buffer): Buffer => Buffer.concat([bytes, Buffer.alloc(padding(bytes.length))])

const field = (code: number, type: string, value: string): Buffer =>
  Buffer.concat([
    Buffer.from([code, 1, type.charCodeAt(0), 0]),
    uint32(value.length),
    Buffer.from(`${value}\0`)
  ])

const fields = Buffer.concat([
  pad(field(1, "o", "/org/freedesktop/DBus")),
  pad(field(6, "s", "org.freedesktop.DBus")),
  pad(field(2, "s", "org.freedesktop.DBus")),
  field(3, "s", "Hello")
])
// Little-endian, a method call, no flags, version 1; an empty body; serial 1.
const hello = [Buffer.from("l\x01\x00\x01"), uint32(0), uint32(1), uint32(fields.length), pad(fields)]

const readLine = (bus: Socket.Socket<Connected, "stream">) =>
  Effect.gen(function* () {
    let line = ""
    while (!line.endsWith("\r\n")) line += String.fromCharCode(...(yield* Socket.readExact(bus, 1)))
    return line.trim()
  })

const program = Effect.gen(function* () {
  const bus = yield* Unix.connect(path)
  yield* Socket.sendMsg(bus, { data: "\0", credentials: true })
  yield* Socket.writeAll(bus, `AUTH EXTERNAL ${Buffer.from(String(process.getuid?.())).toString("hex")}\r\n`)
  const answer = yield* readLine(bus)
  if (!answer.startsWith("OK ")) return yield* Effect.fail(new Error(`The bus answered ${answer}`))
  yield* Socket.writeAll(bus, ["BEGIN\r\n", ...hello])

  const header = Buffer.from(yield* Socket.readExact(bus, 16))
  const fieldsLength = header.readUInt32LE(12)
  yield* Socket.readExact(bus, fieldsLength + padding(fieldsLength))
  const body = Buffer.from(yield* Socket.readExact(bus, header.readUInt32LE(4)))
  yield* Console.log(`The bus calls us ${body.toString("utf8", 4, 4 + body.readUInt32LE(0))}`)
})

await Effect.runPromise(Effect.scoped(program))
