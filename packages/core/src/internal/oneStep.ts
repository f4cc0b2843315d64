// What the one-step constructors of TCP and UDP share.
import { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import type { SetOptionError } from "../errors.js"
import { OnlyV6 } from "../opt/ip.js"
import type { Writable } from "../opt/types.js"
import type { Socket } from "../socket/types.js"
import { toAddress } from "./address.js"
import type { Call } from "./Call.js"
import { refuse } from "./Fault.js"
import { setOption } from "./option.js"

/** Parses the address first, since it decides the family. A bad one is an error of the step that would use it. */
export const ipAddress = <E>(call: Call<E>, address: unknown): Effect.Effect<Addr.IpSocket, E> =>
  Effect.suspend(() => {
    try {
      const parsed = toAddress(address)
      if (!Addr.isIpSocket(parsed)) throw refuse("WrongFamily", "it is not an IP address")
      return Effect.succeed(parsed)
    } catch (thrown) {
      return call.fail(thrown, undefined, { address })
    }
  })

export type Setting = readonly [option: Writable<never, never, never, never>, value: unknown]

/** Sets each option that has a value. Only-v6 is always set, since its default is a system setting. */
export const configure = (
  socket: Socket,
  onlyV6: boolean | undefined,
  ...settings: ReadonlyArray<Setting>
): Effect.Effect<void, SetOptionError> => {
  const stack: Setting = [OnlyV6, socket.family === "ipv6" ? (onlyV6 ?? false) : undefined]
  return Effect.forEach(
    [stack, ...settings].filter(([, value]) => value !== undefined),
    ([option, value]) => setOption(socket, option, value),
    { discard: true }
  )
}
