import { Effect, Stream } from "effect"
import { createHash } from "node:crypto"
import { Socket } from "sockstate"
import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { only, shake, versions } from "../../../../test/support/tls.js"
import { large } from "./payload.js"

for (const version of versions) {
  it(`${version} carries 64 MiB each way at once`, function* () {
    const [a, b] = yield* shake(only(version))
    const bytes = Buffer.concat(Array(8).fill(large))
    const digest = (end: any, hash = createHash("sha256")) =>
      Effect.map(
        Stream.runForEach(Socket.readStream(end), (chunk) => Effect.sync(() => hash.update(chunk))),
        () => hash.digest("hex")
      )
    const send = (end: any) => Effect.andThen(Socket.writeAll(end, bytes), Socket.shutdown(end, "write"))
    const [one, other] = yield* Effect.all([digest(a), digest(b), send(a), send(b)], { concurrency: 4 })
    expect([one, other]).toEqual(Array(2).fill(createHash("sha256").update(bytes).digest("hex")))
  })
}
