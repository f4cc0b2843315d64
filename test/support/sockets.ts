import { HostKey, Host } from "@sockstate/core/internal/Host"
import { type Driver, nativeDriver } from "@sockstate/native"
import { Effect } from "effect"
import { readlinkSync } from "node:fs"
import { Socket } from "sockstate"
import type { TestContext } from "vitest"
import { need } from "./tools.js"

export const { constants } = nativeDriver()

/** Runs on the real kernel with some syscalls replaced. */
export const withDriver = (replace: (real: Driver) => Partial<Driver>) =>
  Effect.provideService(HostKey, new Host({ ...nativeDriver(), ...replace(nativeDriver()) }))

/** Runs on the real kernel, and lists each syscall in `log`. */
export const withLog = (log: Array<string>) =>
  withDriver((real) =>
    Object.fromEntries(
      Object.entries(real)
        .filter(([name, value]) => typeof value === "function" && name !== "hold" && name !== "defer")
        .map(([name, call]) => [name, (...args: Array<unknown>) => (log.push(name), call(...args))])
    )
  )

/** Writes until the kernel takes no more, and gives the count of bytes. */
export const fill = (socket: Socket.Socket<"Connected", "stream">) =>
  Effect.gen(function* () {
    const block = new Uint8Array(65_536)
    for (let total = 0; ;) {
      const count = yield* Effect.catchIf(
        Socket.tryWrite(socket, block),
        (error) => error.reason === "WouldBlock",
        () => Effect.succeed(0)
      )
      if (count === 0) return total
      total += count
    }
  })

export const setLinger = (socket: Socket.Socket, seconds: number) =>
  Effect.map(Socket.fd(socket), (fd) =>
    nativeDriver().setsockopt(
      fd,
      constants.SOL_SOCKET,
      constants["SO_LINGER"]!,
      new Uint8Array(Int32Array.of(1, seconds).buffer)
    )
  )

/** Closes with a reset. */
export const reset = (socket: Socket.Socket) => Effect.andThen(setLinger(socket, 0), Socket.close(socket))

/** Allows the test only inside the namespace that scripts/in-namespace.sh made. */
export const needNamespace = (context: TestContext) =>
  need(
    context,
    process.env["SOCKSTATE_NAMESPACE"] === readlinkSync("/proc/self/ns/net"),
    "it needs a network namespace, which takes iproute2 and either root or user namespaces"
  )
