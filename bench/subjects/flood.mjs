// Prints how late the timers of a server are while flooder.mjs, on the other core, sends it one kind of flood.
import { Effect, Option } from "effect"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { setTimeout as pause } from "node:timers/promises"
import { fileURLToPath } from "node:url"
import { Codec, Framed, Socket, Tcp, Tls } from "sockstate"
import { identity } from "./identity.mjs"

const frames = (codec) => (connection) =>
  Effect.gen(function* () {
    const framed = yield* Framed.make(connection, codec)
    while (Option.isSome(yield* Framed.recv(framed)));
  })

const reads = (each) => (connection) =>
  Effect.gen(function* () {
    while (Option.isSome(yield* Socket.read(connection))) each()
  })

const secured = (plain) => Effect.flatMap(Tls.server(plain, identity()), reads(Number))

const work = () => {
  for (const end = performance.now() + 0.1; performance.now() < end;);
}

const handlers = {
  blankLines: frames(Codec.ndjson()),
  emptyFrames: frames(Codec.lengthPrefixed("u8")),
  tinyRecords: secured,
  keyUpdates: secured,
  busyConnections: reads(work)
}

/** How long this thread has run, in milliseconds. Asking for the CPU usage brings the kernel's count up to date. */
const threadTime = () => {
  process.cpuUsage()
  return parseInt(readFileSync("/proc/thread-self/schedstat", "latin1")) / 1e6
}

const lateness = async (kind, port, failures) => {
  const script = fileURLToPath(new URL("flooder.mjs", import.meta.url))
  const stdio = ["pipe", "pipe", "inherit"]
  const flooder = spawn("taskset", ["-c", "1", process.execPath, script, kind, port], { stdio })
  await once(flooder.stdout, "data")
  await pause(300)
  const delays = []
  for (const end = performance.now() + 2000; performance.now() < end;) {
    const [ran, due] = [threadTime(), performance.now() + 5]
    await pause(5)
    delays.push({ late: performance.now() - due, busy: threadTime() - ran })
  }
  if (failures.length > 0) throw new Error(`The flood of ${kind} ended early: ${failures[0]}`)
  flooder.stdin.end()
  await once(flooder, "exit")
  return delays
}

const measure = ([kind, handler]) =>
  Effect.gen(function* () {
    const failures = []
    const onError = (cause) => Effect.sync(() => failures.push(cause))
    const listener = yield* Tcp.listen("127.0.0.1:0")
    const { port } = yield* Socket.localAddress(listener)
    yield* Effect.forkScoped(Socket.serve(listener, handler, { onError }))
    return [kind, yield* Effect.promise(() => lateness(kind, port, failures))]
  }).pipe(Effect.scoped)

process.env.SOCKSTATE_REACTOR = process.argv[2]
const results = await Effect.runPromise(Effect.forEach(Object.entries(handlers), measure))
console.log(JSON.stringify(Object.fromEntries(results)))
