import type { Bound, IpFamily } from "../model/types.js"
import type { ServeOptions } from "../server/serveTypes.js"
import type { WithSetup } from "../setup/oneStep.js"
import type { Same } from "../setup/setupTypes.js"
import type * as Tcp from "../Tcp.js"
import type * as Tls from "../Tls.js"

export type StorageKind = "local" | "sql" | "byo"
export type HealthKind = "ping" | "k8s"

/** What this process proves itself with, both when it dials and when it is dialled, and whom it trusts. */
export interface MutualTls
  extends Tls.Identity, Pick<Tls.ClientOptions, "handshakeTimeout" | "closeTimeout" | "keylog" | "node"> {
  /** The cluster's own authorities. Whoever has a certificate from one may call every entity. */
  readonly ca: Tls.Pem | ReadonlyArray<Tls.Pem>
  /** A name that every runner's certificate has. By default each must have the host of its runner's address. */
  readonly servername?: string | undefined
}

/** The options that `NodeClusterSocket.layer` does not have. */
export interface SocketOptions {
  /** For the runner's own port: the options of `Tcp.listen`, and two of `Socket.serve`. */
  readonly listen?:
    | (Tcp.ListenOptions &
        WithSetup<Same, "stream", IpFamily, unknown, never> &
        Pick<ServeOptions, "maxConnections" | "onError">)
    | undefined
  /** For each connection to a runner: the options of `Tcp.connect`. `timeout` is 1 second by default. */
  readonly connect?:
    (Tcp.ConnectOptions & WithSetup<Same | Bound, "stream", IpFamily, unknown, never>) | undefined
  /** Put every connection under TLS, and refuse a peer that has no certificate from `ca`. */
  readonly tls?: MutualTls | (Omit<MutualTls, "cert" | "key"> & Tls.PfxIdentity) | undefined
}

/** The options of `layerClusterSocket`. Those that `NodeClusterSocket.layer` has mean the same here. */
export interface ClusterOptions<ClientOnly, Storage, Health, Format, Config> extends SocketOptions {
  /** How messages are encoded, which must be the same in the whole cluster. The binary format by default. */
  readonly serialization?: Format | "ndjson" | undefined
  /** The most bytes that one incomplete message may hold. Default 16 MiB. */
  readonly serializationMaxBufferSize?: number | "unbounded" | undefined
  /** Call entities, but host none and listen on no port. Default false. */
  readonly clientOnly?: ClientOnly | undefined
  /** `"sql"`, the default, needs a `SqlClient`; `"byo"` needs both storages; `"local"` is one runner that stores nothing. */
  readonly storage?: Storage | undefined
  /** How a dead runner is found: by `"ping"`, the default, or by `"k8s"`, which needs a `K8sHttpClient`. */
  readonly runnerHealth?: Health | undefined
  /** Which pods `"k8s"` asks about. */
  readonly runnerHealthK8s?:
    { readonly namespace?: string | undefined; readonly labelSelector?: string | undefined } | undefined
  /** Overrides what `ShardingConfig` reads from the environment. */
  readonly shardingConfig?: Partial<Config> | undefined
}

export type AnyOptions = ClusterOptions<boolean, StorageKind, HealthKind, string, object>
