// Dialling through a proxy: the checks, the connection to the proxy, its handshake, and the time limits of it all.
import type { Use } from "@sockstate/addr/siblings"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { millisOn } from "../effect/compat.js"
import { firstOf, nextTurn } from "../effect/race.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import * as transitionTable from "../lifecycle/transitionTable.js"
import { positiveDuration } from "../model/arguments.js"
import {
  type ConnectError,
  type CreateError,
  ProxyError,
  type SetOptionError,
  type TlsError
} from "../model/errors.js"
import { catchFault, Fault, refuse } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { ByteStream, IpFamily } from "../model/types.js"
import { noteTunnelled } from "../names/dialled.js"
import { checkFor, lookupFor, resolveAll } from "../names/resolving.js"
import { uses } from "../names/spelled.js"
import { type DialOptions, policyOf } from "../setup/dial.js"
import { connectOptionNames, dialTcp, type Options as TcpOptions } from "../setup/tcp.js"
import { lookUpWithin } from "../setup/timeLimits.js"
import { clientRole } from "../tls/client.js"
import { checkRole, handshake, type Role } from "../tls/handshake.js"
import { checkScheme, type ExchangeFailure, Refusal } from "./exchange.js"
import { httpHandshake } from "./http.js"
import { type Proxy, proxyOf } from "./proxyUrl.js"
import { socksHandshake } from "./socks.js"
import { authorityOf, literalTarget, type Target, targetOf } from "./target.js"
import type { ProxyOptions } from "./tunnelTypes.js"

type Options = TcpOptions & DialOptions & ProxyOptions

type Failure = CreateError | SetOptionError | ConnectError | ProxyError

type Dialling = Effect.Effect<ByteStream, Failure, Scope.Scope>

const proxySettings = ["proxyTimeout", "proxyTls"] as const

/** The names of the options of {@link connectVia}. */
export const viaOptionNames: ReadonlyArray<string> = [...connectOptionNames, "proxy", ...proxySettings]

const defaultProxyTimeout = Duration.seconds(30)

/** One call's arguments, checked. */
interface Plan {
  readonly target: Target
  readonly proxy: Proxy
  /** For TLS with the proxy itself. */
  readonly role: Role | undefined
  readonly options: Options
  /** In milliseconds. */
  readonly proxyTimeout: number
  /** The milliseconds that are left of `timeout`, or Infinity if there is none. */
  readonly timeLeft: () => number
}

/** A failed read, write or TLS handshake keeps its reason and code, and becomes the cause. */
const errorOf = (failure: ExchangeFailure | TlsError, target: Target, proxy?: Proxy): ProxyError => {
  const label = proxy && `${proxy.scheme}://${proxy.address}`
  const action = `connect through ${label ?? "a proxy"} to`
  const contract = new Contract({ error: ProxyError, syscall: "connect", action })
  const report = (fault: Fault, fields: object): ProxyError =>
    contract.error(fault, undefined, {
      address: authorityOf(target),
      fields: { ...(label && { proxy: label }), ...fields }
    })
  if (failure instanceof Fault) return report(failure, failure instanceof Refusal ? failure.answer : {})
  const { _tag, code, errno, message, reason, syscall } = failure
  const what =
    _tag === "TlsError" ? "TLS with the proxy, whose options are proxyTls," : "the connection to it"
  return report(refuse(reason, `${what} failed`, { cause: failure, cure: message, syscall }), { code, errno })
}

const millisOf = (limit: Duration.Duration | undefined): number =>
  limit === undefined ? Infinity : Duration.toMillis(limit)

const planOf = (
  address: unknown,
  use: Use,
  options: Options
): Effect.Effect<Plan, ConnectError | ProxyError> =>
  Effect.gen(function* () {
    const clock = yield* Effect.clockWith(Effect.succeed)
    const [target, deadline] = yield* checkFor(
      transitionTable.connect,
      address,
      () => [targetOf(address, use), millisOn(clock) + millisOf(policyOf(options).timeout)] as const
    )
    const checked = catchFault(() => {
      const proxy = proxyOf(options.proxy)
      if (proxy.scheme !== "https" && options.proxyTls !== undefined)
        throw refuse(
          "InvalidArgument",
          `proxyTls would go unused, since a ${proxy.scheme}:// proxy has no TLS`
        )
      const limit = positiveDuration("proxyTimeout", options.proxyTimeout ?? defaultProxyTimeout)
      return { proxy, proxyTimeout: millisOf(limit) }
    })
    const { proxy, proxyTimeout } = yield* Effect.mapError(checked, (fault) => errorOf(fault, target))
    const role =
      proxy.scheme === "https"
        ? yield* Effect.mapError(
            checkRole(() => clientRole(options.proxyTls ?? {})),
            (error) => errorOf(error, target, proxy)
          )
        : undefined
    const timeLeft = (): number => Math.max(0, deadline - millisOn(clock))
    return { target, proxy, role, options, proxyTimeout, timeLeft }
  })

/** What to ask the proxy for, in turn. Where the name is resolved here, IPv4 is first, which more proxies can reach. */
const candidatesOf = (
  { options, proxy, target, timeLeft }: Plan,
  family: IpFamily | undefined
): Effect.Effect<ReadonlyArray<Target>, ConnectError> => {
  if (proxy.scheme !== "socks5" || typeof target.host !== "string") return Effect.succeed([target])
  const name = authorityOf(target)
  const limit = Math.min(timeLeft(), millisOf(policyOf(options).attemptTimeout))
  const lookup = Effect.flatMap(resolveAll(name, family), (all) =>
    catchFault(() => all.toSorted((a, b) => a.family.localeCompare(b.family)).map(literalTarget))
  )
  const limited = limit === Infinity ? lookup : lookUpWithin(Duration.millis(limit), lookup)
  return lookupFor(transitionTable.connect, undefined, name, limited)
}

/** Has a proxy that has been reached connect to `candidate`. */
const negotiate = (
  plan: Plan,
  plain: ByteStream,
  candidate: Target
): Effect.Effect<ByteStream, ProxyError> => {
  const { proxy, proxyTimeout, role, target, timeLeft } = plan
  const steps = Effect.gen(function* () {
    const connection: ByteStream = role === undefined ? plain : phantom(yield* handshake(plain, () => role))
    const ask = proxy.scheme.startsWith("socks") ? socksHandshake : httpHandshake
    yield* ask(connection, candidate, proxy.credentials)
    noteTunnelled(connection, String(target.host), target.port)
    return connection
  })
  const left = timeLeft()
  const late = refuse("Timeout", "the proxy did not answer in time", {
    cure: `${checkScheme.cure} If the target is slow to answer it, raise ${left < proxyTimeout ? "timeout" : "proxyTimeout"}.`
  })
  const expiry = Effect.sleep(Math.min(left, proxyTimeout)).pipe(
    Effect.andThen(nextTurn),
    Effect.andThen(Effect.fail(late))
  )
  return Effect.mapError(firstOf(steps, expiry), (failure) => errorOf(failure, target, proxy))
}

/** Dials the proxy and asks it for one candidate. Any failure or interruption closes every socket that it made. */
const attempt = (plan: Plan, candidate: Target): Dialling =>
  Effect.suspend(() => {
    // Sockets are noted as they are made, since an interruption can come between the dial's end and its result.
    const made: Array<Descriptor> = []
    const left = plan.timeLeft()
    const options = { ...plan.options, timeout: left === Infinity ? undefined : Math.max(left, 1) }
    return dialTcp(plan.proxy.address, uses.tcpPeer, options, (socket) =>
      made.push(Handle.descriptorOf(phantom(socket)))
    ).pipe(
      Effect.flatMap((plain) => negotiate(plan, plain, candidate)),
      Effect.onError(() =>
        Effect.forEach(made, (descriptor) => {
          descriptor.abandon()
          return descriptor.closeEarly()
        })
      )
    )
  })

/** Whether the proxy may do better with another address of the target. One that cannot connect often just stays silent. */
const isAboutTarget = (error: Failure): error is ProxyError =>
  error._tag === "ProxyError" && (error.replyCode !== undefined || error.reason === "Timeout")

/** Tries the candidates in turn. If all fail, a refusal by the target is reported, or else the first failure. */
const attemptEach = (plan: Plan, [first, ...rest]: ReadonlyArray<Target>, earlier?: ProxyError): Dialling =>
  Effect.matchEffect(attempt(plan, first!), {
    onSuccess: Effect.succeed,
    onFailure: (error) => {
      if (!isAboutTarget(error) || plan.timeLeft() === 0) return Effect.fail(error)
      const reported = earlier === undefined || error.reason === "ConnectionRefused" ? error : earlier
      return rest.length === 0 ? Effect.fail(reported) : attemptEach(plan, rest, reported)
    }
  })

/**
 * Dials through the proxy, with no span of its own. `options.family` is that of the socket to the proxy, and
 * `targetFamily` limits a lookup of the target that is made here.
 */
export const connectThrough = (
  address: unknown,
  use: Use,
  options: Options,
  targetFamily?: IpFamily
): Dialling =>
  Effect.flatMap(planOf(address, use, options), (plan) =>
    Effect.flatMap(candidatesOf(plan, targetFamily), (candidates) => attemptEach(plan, candidates))
  )

/** {@link connectThrough}, or a direct dial if `proxy` is undefined. Any other value that is no URL is an error. */
export const connectVia = (
  address: unknown,
  use: Use,
  options: Options,
  targetFamily?: IpFamily
): Dialling => {
  if (options.proxy !== undefined) return connectThrough(address, use, options, targetFamily)
  const unused = proxySettings.find((name) => options[name] !== undefined)
  if (unused === undefined)
    return dialTcp(address, use, { ...options, family: options.family ?? targetFamily })
  const fault = refuse("InvalidArgument", `${unused} would go unused, since there is no proxy`)
  return transitionTable.connect.fail(fault, undefined, { address })
}
