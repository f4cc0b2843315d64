// Sequences of Unix sockets on files: each path in several spellings, from a working directory that changes.
import { Effect } from "effect"
import { mkdirSync, readdirSync, rmSync } from "node:fs"
import { join } from "node:path"
import { Socket, Unix } from "sockstate"

// Each stays below the site, and passes only through what exists. "held" is a socket file throughout.
const spellings = [
  ["./a", "./b", "./é", "././a", ".//a", "./a/", "../here/a", "../there/a", "../there/../here/b"],
  ["$/here/a", "$/there/a", "$//here/./b", "$/here/é", "$/there/../here/a", "/..$/here/a"],
  ["./", "./.", "../there/..", "$", "$/held", "$/held/", "$/held/.", "$/held/a", "../held/../here/a"]
].flat()

const run = (calls, site) =>
  Effect.gen(function* () {
    process.chdir(join(site, "here"))
    yield* Unix.listen(join(site, "held"))
    const bound = []
    const perform = ({ directory, index, kind, op, path, ...options }) =>
      Effect.gen(function* () {
        if (op === "chdir") return process.chdir(join(site, directory))
        if (op === "close")
          return yield* Effect.forEach(bound.splice(index, 1), Socket.close, { discard: true })
        const [socket, address] = [yield* Unix.socket(kind), `unix:${path.replace("$", site)}`]
        if (op === "connect")
          return yield* Effect.flatMap(Socket.connect(socket, address), Socket.peerAddress)
        const named = yield* Socket.bind(socket, address, options)
        bound.unshift(kind === "stream" ? yield* Socket.listen(named) : named)
        return yield* Socket.localAddress(bound[0])
      })
    return yield* Effect.forEach(calls, (call) =>
      Effect.match(perform(call), {
        onFailure: (error) => `${JSON.stringify(call)} fails: ${error._tag} ${error.code ?? error.reason}`,
        onSuccess: (value) => `${JSON.stringify(call)} gives ${value}`
      })
    )
  }).pipe(Effect.scoped)

export const paths = (fc, { root }) => {
  const site = join(root, "site")
  const directories = ["here", "there"].map((name) => join(site, name))
  for (const directory of directories) mkdirSync(directory, { recursive: true })
  const sweep = Effect.sync(() => {
    for (const directory of directories)
      for (const name of readdirSync(directory)) rmSync(join(directory, name))
  })
  const call = (op, fields) => fc.record({ op: fc.constant(op), ...fields })
  const at = { kind: fc.constantFrom("stream", "stream", "datagram"), path: fc.constantFrom(...spellings) }
  const bind = call("bind", { ...at, removeOnClose: fc.boolean(), reclaimStale: fc.boolean() })
  const connect = call("connect", at)
  const others = [
    call("close", { index: fc.nat(2) }),
    call("chdir", { directory: fc.constantFrom("here", "there") })
  ]
  return {
    sequences: fc.array(fc.oneof(bind, bind, connect, connect, ...others), { maxLength: 24, size: "max" }),
    inMemory: (calls) => run(calls, site),
    onKernel: (calls) => Effect.ensuring(run(calls, site), sweep)
  }
}
