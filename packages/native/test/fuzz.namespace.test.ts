// In a namespace, since the addresses are random.
import fc from "fast-check"
import { mkdtempSync, openSync, readdirSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, beforeEach, expect, it } from "vitest"
import { hasEdges } from "../../../test/support/platform.js"
import { needNamespace } from "../../../test/support/sockets.js"
import { loadAddon } from "../src/loader.js"
import {
  type Argument,
  bytes,
  ints,
  misfits,
  plain,
  type Recipe,
  vectors
} from "../../../test/support/hostileValues.js"

beforeEach(needNamespace)

const addon = loadAddon()
const c = addon.constants as any
const exported = addon as unknown as Record<string, (...args: Array<unknown>) => number>

/** Fresh sockets for each call, with data or a client waiting wherever there can be. */
let sockets: Array<number> = []
const pipe = new Int32Array(2)

const openSockets = () => {
  const made = [c.SOCK_STREAM, c.SOCK_DGRAM].flatMap((type) => {
    const ends = new Int32Array(2)
    addon.socketpair(c.AF_UNIX, type, 0, ends)
    for (const size of [200, 3, 0]) addon.send(ends[1]!, new Uint8Array(size), 0, size, 0)
    return [...ends]
  })
  const ip = [c.SOCK_STREAM, c.SOCK_DGRAM].flatMap((type) => {
    const [server, client] = [addon.socket(c.AF_INET, type, 0), addon.socket(c.AF_INET, type, 0)]
    const address = Uint8Array.of(2, 0, 0, 0, 127, 0, 0, 1, ...new Uint8Array(8))
    addon.setsockopt(server, c.IPPROTO_IP, c.IP_PKTINFO, Uint8Array.of(1))
    addon.bind(server, address)
    addon.listen(server, 1)
    addon.getsockname(server, address)
    addon.connect(client, address)
    addon.send(client, new Uint8Array(200), 0, 200, 0)
    return [server, client]
  })
  addon.pipe?.(pipe, 4096)
  return [...made, ...ip, addon.socket(c.AF_INET6, c.SOCK_DGRAM, 0)]
}

const folder = mkdtempSync(join(tmpdir(), "sockstate-fuzz-"))
const socketFile = Buffer.from(join(folder, "s"))
afterAll(() => rmSync(folder, { recursive: true }))

beforeEach(() => {
  const holder = addon.socket(c.AF_UNIX, c.SOCK_DGRAM, 0)
  addon.bind(holder, Buffer.concat([Uint8Array.of(c.AF_UNIX, 0), socketFile]))
  addon.close(holder)
})

const fd: Recipe = fc.nat(8).map((index) => () => ({ value: sockets[index] }))
const pipeEnd = (end: number): Recipe =>
  fc.oneof({ weight: 1, arbitrary: fd }, { weight: 4, arbitrary: fc.constant(() => ({ value: pipe[end] })) })
const file = openSync(import.meta.filename, "r")
const among = (...values: Array<unknown>) => plain(fc.constantFrom(...values))
const size = plain(fc.oneof(fc.nat(3), fc.nat(400), fc.constantFrom(1024, 1025, 65_537, 2 ** 31 - 1)))
const flags = plain(fc.oneof(fc.constant(0), fc.constant(0), fc.integer()))
const level = among(c.SOL_SOCKET, c.IPPROTO_IP, c.IPPROTO_IPV6, c.IPPROTO_TCP, c.IPPROTO_UDP, -1)
const kind = [among(c.AF_UNIX, c.AF_INET, c.AF_INET6, 0), among(c.SOCK_STREAM, c.SOCK_DGRAM, 0), among(0, -1)]

const signatures: Record<string, Array<Recipe>> = {
  accept: [fd, bytes, ints],
  adopt: [fd],
  bind: [fd, bytes],
  close: [fd],
  closeLingering: [fd],
  connect: [fd, bytes],
  disownFile: [size],
  dup: [fd],
  fchmod: [fd, size],
  getpeername: [fd, bytes],
  getsockname: [fd, bytes],
  getsockopt: [fd, level, plain(fc.nat(63)), bytes],
  hold: [among(false)],
  interfaceIndex: [fc.oneof(bytes, among(Buffer.from("lo")))],
  listen: [fd, size],
  nextOwned: [size],
  // A socket file of the test's own, or a name with nothing there.
  ownFile: [fc.oneof(bytes, among(socketFile))],
  pipe: [ints, size],
  poll: [fd, size],
  recv: [fd, bytes, size, size, flags],
  recvfrom: [fd, bytes, size, flags, bytes, ints],
  recvmmsg: [fd, among(0, 1, 1, 2, 1025), bytes, size, bytes, bytes, size, ints],
  recvmsg: [fd, vectors, flags, bytes, bytes, ints],
  release: [fd],
  removeFiles: [],
  send: [fd, bytes, size, size, flags],
  read: [fd, bytes, among(false, false, true), size],
  write: [fd, bytes, among(false, false, true), size],
  sendfile: [fd, fc.oneof(fd, among(file)), size, size],
  sendmmsg: [fd, vectors, ints, size, bytes, flags],
  sendmsg: [fd, vectors, flags, bytes, bytes],
  sendto: [fd, bytes, flags, bytes],
  setBlocking: [fd, among(true, false)],
  setsockopt: [fd, level, plain(fc.nat(63)), bytes],
  shutdown: [fd, size],
  sockatmark: [fd],
  socket: kind,
  socketpair: [...kind, ints],
  splice: [fd, fd, pipeEnd(0), pipeEnd(1), bytes, ints],
  start: [ints, among(() => {}), among(true)],
  unacknowledged: [fd],
  watch: [fd, size]
}

/** Closes all that the addon owns, which is never one of Node's descriptors. */
const closeOwned = () => {
  for (const socket of sockets) addon.setsockopt(socket, c.SOL_SOCKET, c.SO_LINGER, new Uint8Array(8))
  for (const name of readdirSync("/proc/self/fd")) addon.close(Number(name))
}

const outcomeOf = (name: string, args: Array<Argument>) => {
  try {
    const result = exported[name]!(...args.map(({ value }) => value))
    expect(Number.isInteger(result) && result > -4096).toBe(true)
    if (name === "release" && result >= 0) addon.adopt(result)
    return result >= 0 || result === -c.EALREADY || result === -c.EEXIST ? "accepted" : "errno"
  } catch (error) {
    if (!(error instanceof TypeError && /^(Argument|The arguments) /.test(error.message))) throw error
    return "thrown"
  }
}

// The plain build lacks Linux's own calls.
if (!hasEdges) for (const name of Object.keys(signatures)) if (!(name in addon)) delete signatures[name]

it("the table has every function of the addon", () => {
  expect([...Object.keys(signatures), "constants"].toSorted()).toEqual(Object.keys(addon).toSorted())
})

it.each(Object.keys(signatures))(
  "%s gives a result or a TypeError, and writes only inside its views",
  (name) => {
    const fitting = signatures[name]!
    const mostlyFitting = fitting.map((arbitrary) =>
      fc.oneof({ weight: 2 * fitting.length, arbitrary }, { weight: 1, arbitrary: misfits })
    )
    const seen = new Set<string>()
    fc.assert(
      fc.property(fc.tuple(...mostlyFitting), fc.constantFrom(9, 9, 9, 9, 9, 9, -1), (recipes, count) => {
        sockets = openSockets()
        try {
          const args = recipes.slice(0, count).map((make) => make())
          seen.add(outcomeOf(name, args))
          expect(args.filter(({ intact }) => intact?.() === false)).toEqual([])
        } finally {
          closeOwned()
        }
      }),
      { seed: 8, numRuns: Number(process.env["FUZZ_RUNS"] ?? 400) }
    )
    // The values got past the checks too.
    expect([...seen]).toEqual(
      expect.arrayContaining(fitting.length > 0 ? ["accepted", "thrown"] : ["accepted"])
    )
  }
)
