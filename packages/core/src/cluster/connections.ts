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

export const ownAddress = (config: Addresses): Effect.Effect<Address, string> =>
  Option.match(
    Option.orElse(config.runnerListenAddress, () => config.runnerAddress),
    {
      onSome: Effect.succeed,
      onNone: () =>
        Effect.fail(
          "layerClusterSocket: a runner needs shardingConfig.runnerAddress. Give one, or clientOnly"
        )
    }
  )

/** As in Node, an empty host is every interface. */
export const listenAt = (
  { host, port }: Address,
  { listen }: SocketOptions
): Effect.Effect<Listener, unknown, Scope.Scope> =>
  Tcp.listen({ host: host || undefined, port }, listen ?? {})

export const serverOptionsOf = ({ listen, tls }: SocketOptions): ServerOptions => ({
  maxConnections: listen?.maxConnections,
  onError: listen?.onError,
  tls: tls && { ...optionsFor("server", tls), clientCertificate: "required" }
})
