import { Addr, AddressError } from "@sockstate/addr"
import { parseIp } from "@sockstate/addr/internal/parse"
import { quote } from "@sockstate/addr/internal/quote"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { lookup } from "node:dns"
import { ResolveError } from "../errors.js"
import type { IpFamily } from "../socket/types.js"
import { callback, serviceKey } from "./compat.js"

/** Turns host names into IP addresses. */
export interface Resolver {
  /** A name's addresses of one family, best first. A name that has none gives an empty list. */
  readonly lookup: (host: string, family: IpFamily) => Effect.Effect<ReadonlyArray<Addr.Ip>, ResolveError>
}

export const ResolverKey = serviceKey<Resolver>("sockstate/Resolver")

export const system: Resolver = {
  lookup: (host, family) =>
    callback((resume) =>
      lookup(host, { family: family === "ipv4" ? 4 : 6, all: true }, (cause, found) => {
        if (cause === null) {
          const ips = found.map(({ address }) => parseIp(address.split("%")[0]))
          return resume(Effect.succeed(ips.filter((ip): ip is Addr.Ip => !(ip instanceof AddressError))))
        }
        if (cause.code === "ENOTFOUND" || cause.code === "EAI_ADDRFAMILY") return resume(Effect.succeed([]))
        const message = `Could not resolve ${quote(host)}: the system's resolver failed (${cause.code}).`
        resume(
          Effect.fail(
            new ResolveError({
              reason: "ResolverFailed",
              syscall: "getaddrinfo",
              code: cause.code,
              errno: undefined,
              address: host,
              message,
              cause
            })
          )
        )
      })
    )
}

/** Asks the current resolver. Only addresses of the family count, each once. */
export const lookUp = (host: string, family: IpFamily): Effect.Effect<ReadonlyArray<Addr.Ip>, ResolveError> =>
  Effect.flatMap(Effect.context<never>(), (context) =>
    Effect.map(
      Option.getOrElse(Context.getOption(context, ResolverKey), () => system).lookup(host, family),
      (ips) => [
        ...new Map(
          ips.filter((ip) => Addr.isIp(ip) && ip.family === family).map((ip) => [String(ip), ip])
        ).values()
      ]
    )
  )
