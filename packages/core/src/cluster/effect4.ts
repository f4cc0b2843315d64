/**
 * The transport of `effect/cluster`, on Effect 4.
 *
 * @module sockstate/effect4/cluster
 */
import type { K8sHttpClient } from "effect/cluster/K8sHttpClient"
import * as MessageStorage from "effect/cluster/MessageStorage"
import * as RunnerHealth from "effect/cluster/RunnerHealth"
import * as Runners from "effect/cluster/Runners"
import * as RunnerStorage from "effect/cluster/RunnerStorage"
import type { Sharding } from "effect/cluster/Sharding"
import { layerFromEnv, ShardingConfig } from "effect/cluster/ShardingConfig"
import * as SocketRunner from "effect/cluster/SocketRunner"
import * as SqlMessageStorage from "effect/cluster/SqlMessageStorage"
import * as SqlRunnerStorage from "effect/cluster/SqlRunnerStorage"
import { ConfigError } from "effect/Config"
import { SourceError } from "effect/ConfigProvider"
import * as Digest from "effect/crypto/Digest"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { makeProtocolSocket } from "effect/rpc/RpcClient"
import { layerNdjsonWith, layerSchemaBinary, RpcSerialization } from "effect/rpc/RpcSerialization"
import { Socket } from "effect/socket/Socket"
import { SocketServer, SocketServerError, SocketServerOpenError } from "effect/socket/SocketServer"
import type { SqlClient } from "effect/sql/SqlClient"
import { makeSocket, makeSocketServer } from "../bridges/effect4/sockets.js"
import { phantom } from "../model/phantom.js"
import { checkCluster } from "./checks.js"
import type { ClusterOptions, HealthKind, SocketOptions, StorageKind } from "./clusterTypes.js"
import { dialRunner, listenAsRunner, serverOptionsOf } from "./connections.js"

type Options<ClientOnly, Storage, Health> = ClusterOptions<
  ClientOnly,
  Storage,
  Health,
  "binary",
  ShardingConfig["Service"]
>
type Storages = MessageStorage.MessageStorage | RunnerStorage.RunnerStorage

const invalid = (message: string): ConfigError => new ConfigError(new SourceError({ message }))
const refused = (cause: unknown): SocketServerError =>
  new SocketServerError({ reason: new SocketServerOpenError({ cause }) })

const dialling = (options: SocketOptions): Layer.Layer<Runners.RpcClientProtocol, never, RpcSerialization> =>
  Layer.effect(
    Runners.RpcClientProtocol,
    Effect.map(RpcSerialization, (serialization) => ({
      codecFor: serialization.codecFor,
      make: (address) =>
        makeProtocolSocket().pipe(
          Effect.provideServiceEffect(Socket, makeSocket(dialRunner(address, options))),
          Effect.provideService(RpcSerialization, serialization)
        )
    }))
  )

const listening = (
  options: SocketOptions
): Layer.Layer<SocketServer, ConfigError | SocketServerError, ShardingConfig> =>
  Layer.effect(
    SocketServer,
    Effect.gen(function* () {
      const listener = yield* listenAsRunner(yield* ShardingConfig, options, invalid, refused)
      return yield* makeSocketServer(listener, serverOptionsOf(options))
    })
  )

const assemble = (
  options: Options<boolean, StorageKind, HealthKind>
): Layer.Layer<
  Sharding | Runners.Runners,
  ConfigError | SocketServerError,
  Storages | SqlClient | K8sHttpClient
> => {
  const health: Layer.Layer<
    RunnerHealth.RunnerHealth,
    never,
    Layer.Services<typeof Runners.layerRpc> | K8sHttpClient
  > =
    options.runnerHealth === "k8s"
      ? RunnerHealth.layerK8s(options.runnerHealthK8s)
      : Layer.provide(RunnerHealth.layerPing, Runners.layerRpc)
  const runner = Layer.provide(SocketRunner.layer, [listening(options), health])
  const role: typeof runner = options.clientOnly ? SocketRunner.layerClientOnly : runner
  type Store = Layer.Layer<never, never, SqlClient | ShardingConfig>
  const stores: Record<StorageKind, [messages: Store, runners: Store]> = {
    sql: [Layer.provide(SqlMessageStorage.layer, Digest.layerWebCrypto), Layer.orDie(SqlRunnerStorage.layer)],
    local: [MessageStorage.layerNoop, RunnerStorage.layerMemory],
    byo: [Layer.empty, Layer.empty]
  }
  const [messages, runners] = stores[options.storage ?? "sql"]
  const size = options.serializationMaxBufferSize
  const format =
    options.serialization === "ndjson"
      ? layerNdjsonWith({ maxBufferSize: size })
      : layerSchemaBinary({ maxFrameSize: size })
  return role.pipe(
    Layer.provide(dialling(options)),
    Layer.provideMerge(messages),
    Layer.provide(runners),
    Layer.provide([layerFromEnv(options.shardingConfig), format])
  )
}

/**
 * A runner or a client of a cluster, in place of `NodeClusterSocket.layer`, with which it can share one unless `tls` is
 * given. A bad option is a `ConfigError`, and a failure to listen is a `SocketServerError`.
 */
export const layerClusterSocket = <
  const ClientOnly extends boolean = false,
  const Storage extends StorageKind = never,
  const Health extends HealthKind = never
>(
  options?: Options<ClientOnly, Storage, Health>
): Layer.Layer<
  Sharding | Runners.Runners | ("byo" extends Storage ? never : MessageStorage.MessageStorage),
  ConfigError | (ClientOnly extends true ? never : SocketServerError),
  | ("local" extends Storage ? never : "byo" extends Storage ? Storages : SqlClient)
  | (ClientOnly extends true ? never : "k8s" extends Health ? K8sHttpClient : never)
> => phantom(Layer.unwrap(Effect.map(checkCluster(options ?? {}, "binary", invalid), assemble)))
