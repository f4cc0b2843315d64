import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { type Credentials, decodeCredentials } from "../abi/credentials.js"
import { int32 } from "../abi/layout.js"
import { ucred } from "../abi/structs.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { adoptNumber, OwnedFd } from "../engine/OwnedFd.js"
import { withOwner } from "../engine/Owner.js"
import { codeOf } from "../model/errno.js"
import { GetOptionError } from "../model/errors.js"
import { check } from "../model/Fault.js"
import type * as Fd from "../model/fdTypes.js"
import type { Connected, Kind, SocketLike } from "../model/types.js"
import { constant } from "./access.js"

const contract = new Contract({
  error: GetOptionError,
  takesTls: true,
  syscall: "getsockopt",
  action: "get",
  allowed: [{ states: ["Connected"], families: ["unix"] }]
})

type Peer = SocketLike<Connected, Kind, "unix">

// Above the largest list of groups.
const largestValue = 1024 * 1024

/** Reads an option whose length is not known ahead. The errno `absent` means that there is no value. */
const read = (
  descriptor: Descriptor,
  name: string,
  size: number,
  absent: string
): Option.Option<Uint8Array> => {
  const { fd, kernel } = descriptor
  const { constants } = kernel.driver
  const bytes = new Uint8Array(size)
  const result = kernel.driver.getsockopt(fd, constants.SOL_SOCKET, constant(descriptor, name), bytes)
  if (result === -constants.ERANGE && size < largestValue) return read(descriptor, name, 4 * size, absent)
  return codeOf(constants, -result) === absent ? Option.none() : Option.some(bytes.slice(0, check(result)))
}

const bytesOf = (
  self: Peer,
  option: string,
  size: number,
  absent: string = "ENODATA"
): Effect.Effect<Option.Option<Uint8Array>, GetOptionError> =>
  contract.run(self, (descriptor) => read(descriptor, option, size, absent), { option })

/**
 * Who the peer was when it connected, listened or made the pair (`SO_PEERCRED`). None on a datagram socket
 * that is not one of a pair.
 */
export const peerCredentials = (self: Peer): Effect.Effect<Option.Option<Credentials>, GetOptionError> =>
  Effect.map(bytesOf(self, "SO_PEERCRED", ucred.size), Option.flatMap(decodeCredentials))

/** The peer's supplementary groups at that same time (`SO_PEERGROUPS`). None where it has no credentials. */
export const peerGroups = (self: Peer): Effect.Effect<Option.Option<ReadonlyArray<number>>, GetOptionError> =>
  Effect.map(
    bytesOf(self, "SO_PEERGROUPS", 256),
    Option.map(({ buffer }) => [...new Uint32Array(buffer)])
  )

/**
 * A descriptor for the peer's process (`SO_PEERPIDFD`, Linux 6.5), owned by the current scope. Unlike a pid, it
 * never comes to mean another process. None where the peer has no credentials.
 */
export const peerPidfd = (self: Peer): Effect.Effect<Option.Option<Fd.Owned>, GetOptionError, Scope.Scope> =>
  withOwner((owner) =>
    contract.run(
      self,
      (descriptor) => {
        const { kernel } = descriptor
        owner.assertOpen()
        return Option.map(
          read(descriptor, "SO_PEERPIDFD", int32.size, "ENODATA"),
          (bytes) => new OwnedFd(kernel, adoptNumber(kernel, int32.decode(bytes)), owner)
        )
      },
      { option: "SO_PEERPIDFD" }
    )
  )

/**
 * The peer's security label (`SO_PEERSEC`), as bytes in no particular encoding and without a trailing NUL.
 * None when no security module gives one.
 */
export const peerSecurityContext = (self: Peer): Effect.Effect<Option.Option<Uint8Array>, GetOptionError> =>
  Effect.map(
    bytesOf(self, "SO_PEERSEC", 256, "ENOPROTOOPT"),
    Option.map((label) => (label.at(-1) === 0 ? label.subarray(0, -1) : label))
  )
