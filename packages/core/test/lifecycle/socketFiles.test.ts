import { Effect } from "effect"
import { existsSync, lstatSync, readFileSync, symlinkSync, unlinkSync, writeFileSync } from "node:fs"
import { dirname } from "node:path"
import { Socket, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, reasonOf } from "../../../../test/support/effect.js"
import { withDriver } from "../../../../test/support/sockets.js"

const modeOf = (path: string) => lstatSync(path).mode & 0o777
const withUmask = (mask: number) =>
  Effect.acquireRelease(
    Effect.sync(() => process.umask(mask)),
    (old) => Effect.sync(() => process.umask(old))
  )
const deadFile = Effect.tap(Fixtures.socketPath, (path) =>
  Effect.scoped(Unix.listen(path, { removeOnClose: false }))
)

describe("the mode", () => {
  it("is already in place when bind returns", function* () {
    const path = yield* Fixtures.socketPath
    yield* withUmask(0)
    const seen: Array<number> = []
    yield* Unix.listen(path, { mode: 0o600 }).pipe(
      withDriver((real) => ({ bind: (...args) => [real.bind(...args), seen.push(modeOf(path))][0]! }))
    )
    expect(seen).toEqual([0o600])
  })

  it("is exact whatever the umask", function* () {
    const path = yield* Fixtures.socketPath
    yield* withUmask(0o077)
    yield* Unix.bind(path, { mode: 0o666 })
    expect(modeOf(path)).toBe(0o666)
  })

  it("does not outlive a failed bind, and is refused where it would protect nothing", function* () {
    const [taken, free] = [yield* deadFile, yield* Fixtures.socketPath]
    yield* withUmask(0o022)
    const socket = yield* Unix.socket("stream")
    expect(yield* reasonOf(Socket.bind(socket, taken, { mode: 0o600 }))).toBe("AddressInUse")
    expect(yield* reasonOf(Socket.bind(socket, "@name", { mode: 0o600 }))).toBe("InvalidArgument")
    yield* Socket.bind(socket, free)
    expect(modeOf(free)).toBe(0o755)
  })
})

describe("removal", () => {
  it("happens when the last clone closes, unless it was declined", function* () {
    const path = yield* Fixtures.socketPath
    const listener = yield* Unix.listen(path)
    const clone = yield* Socket.clone(listener)
    yield* Unix.connect(path)
    yield* Effect.forEach([yield* Socket.accept(listener), listener], Socket.close)
    expect(existsSync(path)).toBe(true)
    yield* Socket.close(clone)
    expect([existsSync(path), existsSync(yield* deadFile)]).toEqual([false, true])
  })

  it("does not follow a failed bind", function* () {
    const path = yield* deadFile
    const error = yield* Effect.flip(Effect.scoped(Unix.listen(path)))
    expect([error.message, existsSync(path)]).toEqual([expect.stringContaining("reclaimStale"), true])
  })

  it("spares a socket or a regular file that has taken the path", function* () {
    const path = yield* Fixtures.socketPath
    const first = yield* Unix.listen(path)
    unlinkSync(path)
    const second = yield* Unix.listen(path)
    yield* Socket.close(first)
    unlinkSync(path)
    writeFileSync(path, "precious")
    yield* Socket.close(second)
    expect(readFileSync(path, "utf8")).toBe("precious")
  })

  it("finds a relative path after the working directory has changed", function* () {
    const [path, home] = [yield* Fixtures.socketPath, process.cwd()]
    process.chdir(dirname(path))
    const socket = yield* Effect.ensuring(
      Unix.bind("a file"),
      Effect.sync(() => process.chdir(home))
    )
    expect(String(yield* Socket.localAddress(socket))).toBe("unix:a file")
    yield* Socket.close(socket)
    expect(existsSync(`${dirname(path)}/a file`)).toBe(false)
  })
})

describe("reclaiming", () => {
  const reclaim = (path: string) => Unix.listen(path, { reclaimStale: true })

  it("replaces a dead file", function* () {
    const path = yield* deadFile
    yield* reclaim(path)
    expect((yield* Unix.connect(path)).state).toBe("Connected")
  })

  it("spares every live socket, and disturbs none", function* () {
    const [listening, bound, datagram] = yield* Effect.replicateEffect(Fixtures.socketPath, 3)
    const listener = yield* Unix.listen(listening!)
    yield* Socket.bind(yield* Unix.socket("stream"), bound!)
    yield* Unix.bind(datagram!)
    for (const path of [listening!, bound!, datagram!])
      expect(yield* reasonOf(reclaim(path))).toBe("AddressInUse")
    expect(yield* reasonOf(Socket.tryAccept(listener))).toBe("WouldBlock")
  })

  it("spares a regular file and a link", function* () {
    const [file, link] = [yield* Fixtures.socketPath, yield* Fixtures.socketPath]
    writeFileSync(file, "precious")
    symlinkSync(yield* deadFile, link)
    for (const path of [file, link]) expect(yield* reasonOf(reclaim(path))).toBe("AddressInUse")
    expect([readFileSync(file, "utf8"), lstatSync(link).isSymbolicLink()]).toEqual(["precious", true])
  })

  it("lets only one of two rivals remove the file", function* () {
    const path = yield* deadFile
    let rival: unknown
    // The rival runs at the worst moment: after the file was found dead, just before it is removed.
    const unlink = (real: any) => (bytes: Uint8Array) => {
      rival ??= Effect.runSync(Effect.scoped(reasonOf(reclaim(path))))
      return real.files.unlink(bytes)
    }
    yield* reclaim(path).pipe(withDriver((real) => ({ files: { ...real.files, unlink: unlink(real) } })))
    expect(rival).toBe("AddressInUse")
  })
})
