// Asking the current resolver, and the default one.
import { Addr, AddressError } from "@sockstate/addr"
import { describe, parseIp } from "@sockstate/addr/siblings"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import dns from "node:dns"
import { callback, serviceKey, withSpan } from "../effect/compat.js"
import { ResolveError } from "../model/errors.js"
import type { IpFamily } from "../model/types.js"

/** Turns host names into IP addresses. */
export interface Resolver {
  /** A name's addresses of one family, best first. A name that has none gives an empty list. */
  readonly lookup: (host: string, family: IpFamily) => Effect.Effect<ReadonlyArray<Addr.Ip>, ResolveError>
}

export const ResolverKey = serviceKey<Resolver>("sockstate/Resolver")

type Answer = Effect.Effect<ReadonlyArray<Addr.Ip>, ResolveError>

const failure = (host: string, cause: NodeJS.ErrnoException): Answer =>
  cause.code === "ENOTFOUND" || cause.code === "EAI_ADDRFAMILY"
    ? Effect.succeed([])
    : Effect.fail(
        new ResolveError({
          reason: "ResolverFailed",
          syscall: "getaddrinfo",
          code: cause.code,
          errno: undefined,
          address: host,
          message: `Could not resolve ${describe(host)}: the system's resolver failed (${cause.code}).`,
          cause
        })
      )

const familyNumbers = { ipv4: 4, ipv6: 6, any: 0 } as const

const getaddrinfo = (host: string, family: IpFamily | "any", done: (answer: Answer) => void): void => {
  try {
    // No AI_ADDRCONFIG, which hides ::1 on a host that has no other IPv6 address.
    dns.lookup(host, { family: familyNumbers[family], all: true }, (cause, found) => {
      if (cause !== null) return done(failure(host, cause))
      const ips = found.map(({ address }) => parseIp(address.split("%")[0]))
      done(Effect.succeed(ips.filter((ip): ip is Addr.Ip => !(ip instanceof AddressError))))
    })
  } catch (cause) {
    done(failure(host, cause as NodeJS.ErrnoException))
  }
}

/** Those who wait for each call that is under way. */
const asking = new Map<string, Array<(answer: Answer) => void>>()

// Both families in one call, even to give one: a name that /etc/hosts has for IPv4 alone must not go on to DNS for
// IPv6. A resolver that wraps this one is asked for both at once, so the two share that call.
export const system: Resolver = {
  lookup: (host, family) =>
    Effect.map(
      callback<ReadonlyArray<Addr.Ip>, ResolveError>((resume) => {
        const waiters = asking.get(host) ?? []
        if (waiters.push(resume) > 1) return
        asking.set(host, waiters)
        getaddrinfo(host, "any", (answer) => {
          asking.delete(host)
          for (const wake of waiters) wake(answer)
        })
      }),
      (ips) => ips.filter((ip) => ip.family === family)
    )
}

const tidy = (family: IpFamily | undefined, answer: Answer): Answer =>
  Effect.map(answer, (ips) => {
    const wanted = ips.filter((ip) => Addr.isIp(ip) && ip.family === (family ?? ip.family))
    return [...new Map(wanted.map((ip) => [String(ip), ip])).values()]
  })

const traced = (host: string, answer: Answer): Answer =>
  withSpan(
    answer.pipe(
      Effect.tap((ips) => Effect.annotateCurrentSpan("dns.answers", ips.map(String))),
      Effect.tapError((error) =>
        Effect.annotateCurrentSpan("error.type", error?.code ?? error?.reason ?? "_OTHER")
      )
    ),
    "sockstate.lookup",
    { "dns.question.name": host }
  )

/**
 * What to ask the current resolver: the system's one question, in ASCII, or else one for each family, IPv6 first,
 * with the name as it was written. Only addresses of the family count, each once.
 */
export const lookupsOf = (
  context: Context.Context<never>,
  host: string,
  ascii: string,
  only: IpFamily | undefined
): ReadonlyArray<Answer> => {
  const resolver = Option.getOrElse(Context.getOption(context, ResolverKey), () => system)
  const ask = (family: IpFamily | undefined): Answer =>
    resolver === system
      ? callback((resume) => getaddrinfo(ascii, family ?? "any", resume))
      : Effect.suspend(() => resolver.lookup(host, family!))
  const families = resolver === system || only !== undefined ? [only] : (["ipv6", "ipv4"] as const)
  return families.map((family) => traced(ascii, tidy(family, ask(family))))
}
