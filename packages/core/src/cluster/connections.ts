// How a cluster's processes reach each other, on either major.
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import type { Listener, ServerOptions } from "../bridges/serverBridge.js"
import type { ByteStream } from "../model/types.js"
import * as Tcp from "../Tcp.js"
import * as Tls from "../Tls.js"
import { optionsFor } from "../tls/options.js"
import type { SocketOptions } from "./clusterTypes.js"

interface Address {
  readonly host: string
  readonly port: number
}

interface Addresses {
  readonly runnerAddress: Option.Option<Address>
  readonly runnerListenAddress: Option.Option<Address>
}

export const dialRunner = (
  { host, port }: Address,
  { connect, tls }: SocketOptions
): Effect.Effect<ByteStream, unknown, Scope.Scope> => {
  const plain = Tcp.connect({ host, port }, { ...connect, timeout: connect?.timeout ?? "1 second" })
  return tls === undefined ? plain : Effect.flatMap(plain, Tls.client(optionsFor("client", tls)))
}

/** Listens at the runner's own address. As in Node, an empty host is every interface. */
export const listenAsRunner = <Invalid, Refused>(
  config: Addresses,
  { listen = {} }: SocketOptions,
  invalid: (message: string) => Invalid,
  refused: (cause: unknown) => Refused
): Effect.Effect<Listener, Invalid | Refused, Scope.Scope> => {
  const own = Option.getOrUndefined(Option.orElse(config.runnerListenAddress, () => config.runnerAddress))
  const missing = "layerClusterSocket: a runner needs shardingConfig.runnerAddress. Give one, or clientOnly"
  if (own === undefined) return Effect.fail(invalid(missing))
  return Effect.mapError(Tcp.listen({ host: own.host || undefined, port: own.port }, listen), refused)
}

export const serverOptionsOf = ({ listen, tls }: SocketOptions): ServerOptions => ({
  maxConnections: listen?.maxConnections,
  onError: listen?.onError,
  tls: tls && { ...optionsFor("server", tls), clientCertificate: "required" }
})
