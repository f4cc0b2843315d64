import { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Contract } from "./engine/Contract.js"
import { kernelOf } from "./engine/Kernel.js"
import { invalidArgument } from "./model/arguments.js"
import { ResolveError } from "./model/errors.js"
import type { IpFamily } from "./model/types.js"
import { mapToAscii } from "./names/hostNames.js"
import { indexOf } from "./names/interfaces.js"
import * as internal from "./names/resolver.js"
import type { Resolver } from "./names/resolver.js"
import { lookupFor, resolveAll } from "./names/resolving.js"

export type { Resolver }

const contract = new Contract({ error: ResolveError, syscall: "getaddrinfo", action: "resolve" })

/**
 * The default: one getaddrinfo(3) for both families, so `/etc/hosts` and `/etc/gai.conf` hold as they do for
 * `dns.lookup`. Node runs it on its thread pool.
 */
export const system: Resolver = internal.system

const keyOf = (host: string): string => mapToAscii(host) || host.toLowerCase()

/** A resolver that knows only these names, in any letter case or IDNA form. It throws an `AddressError` for a bad address. */
export const fromTable = (table: { readonly [host: string]: ReadonlyArray<Addr.Ip | string> }): Resolver => {
  const hosts = new Map(
    Object.entries(table).map(([host, ips]) => [
      keyOf(host),
      ips.map((ip) => (Addr.isIp(ip) ? ip : Addr.unsafeParseIp(ip)))
    ])
  )
  return {
    lookup: (host, family) =>
      Effect.succeed((hosts.get(keyOf(host)) ?? []).filter((ip) => ip.family === family))
  }
}

/** Makes a resolver the one that sockets use. */
export const layer = (resolver: Resolver): Layer.Layer<never> => Layer.succeed(internal.ResolverKey, resolver)

/** The addresses behind `"host:port"`, in the system's order, or IPv6 first from any other resolver; at least one. A literal address gives itself. */
export const resolve = (
  address: Addr.IpSocket | string,
  options?: { readonly family?: IpFamily | undefined }
): Effect.Effect<ReadonlyArray<Addr.IpSocket>, ResolveError> =>
  lookupFor(contract, undefined, address, resolveAll(address, options?.family))

/** The index of the network interface with this name. */
export const interfaceIndex = (name: string): Effect.Effect<number, ResolveError> =>
  Effect.flatMap(Effect.context<never>(), (context) =>
    contract.runOn(
      () => kernelOf(context),
      (kernel) => {
        if (typeof name !== "string") throw invalidArgument("the name", "a string", name)
        return indexOf(kernel, name)
      },
      { address: name }
    )
  )
