/**
 * The transport of `@effect/cluster`, on Effect 3.
 *
 * @module sockstate/cluster
 */
import type { K8sHttpClient } from "@effect/cluster/K8sHttpClient"
import * as MessageStorage from "@effect/cluster/MessageStorage"
import * as RunnerHealth from "@effect/cluster/RunnerHealth"
import * as Runners from "@effect/cluster/Runners"
import * as RunnerStorage from "@effect/cluster/RunnerStorage"
import type { Sharding } from "@effect/cluster/Sharding"
import { layerFromEnv, ShardingConfig } from "@effect/cluster/ShardingConfig"
import * as SocketRunner from "@effect/cluster/SocketRunner"
import * as SqlMessageStorage from "@effect/cluster/SqlMessageStorage"
import * as SqlRunnerStorage from "@effect/cluster/SqlRunnerStorage"
import { Socket } from "@effect/platform/Socket"
import { SocketServer, SocketServerError } from "@effect/platform/SocketServer"
import { makeProtocolSocket } from "@effect/rpc/RpcClient"
import { layerMsgPackWith, layerNdjsonWith, RpcSerialization } from "@effect/rpc/RpcSerialization"
import type { SqlClient } from "@effect/sql/SqlClient"
import { type ConfigError, InvalidData } from "effect/ConfigError"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Scope from "effect/Scope"
import { childScope } from "../effect/compat.js"
import { phantom } from "../model/phantom.js"
import { makeSocket, makeSocketServer } from "../entries/platform.js"
import { checkCluster } from "./checks.js"
import type { ClusterOptions, HealthKind, SocketOptions, StorageKind } from "./clusterTypes.js"
import { dialRunner, listenAsRunner, serverOptionsOf } from "./connections.js"

type Options<ClientOnly, Storage, Health> = ClusterOptions<
  ClientOnly,
  Storage,
  Health,
  "msgpack",
  ShardingConfig["Type"]
>
type Storages = MessageStorage.MessageStorage | RunnerStorage.RunnerStorage

const invalid = (message: string): ConfigError => InvalidData([], message)
const refused = (cause: unknown): SocketServerError => new SocketServerError({ reason: "Open", cause })

/**
 * Calls that race to be the first to a runner each get a connection, of which the cluster's `RcMap` keeps one and never
 * closes the rest. So each also ends with `layer`.
 */
const endingWith = (layer: Scope.Scope): Effect.Effect<Scope.Scope, never, Scope.Scope> =>
  Effect.acquireRelease(childScope(layer), (scope, exit) => Scope.close(scope, exit))

const dialling = (options: SocketOptions): Layer.Layer<Runners.RpcClientProtocol, never, RpcSerialization> =>
  Layer.scoped(
    Runners.RpcClientProtocol,
    Effect.zipWith(
      RpcSerialization,
      Effect.scope,
      (serialization, layer) => (address) =>
        makeProtocolSocket().pipe(
          Effect.provideServiceEffect(Socket, makeSocket(dialRunner(address, options))),
          Effect.provideServiceEffect(Scope.Scope, endingWith(layer)),
          Effect.provideService(RpcSerialization, serialization)
        )
    )
  )

const listening = (
  options: SocketOptions
): Layer.Layer<SocketServer, ConfigError | SocketServerError, ShardingConfig> =>
  Layer.scoped(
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
    Layer.Layer.Context<typeof Runners.layerRpc> | K8sHttpClient
  > =
    options.runnerHealth === "k8s"
      ? RunnerHealth.layerK8s(options.runnerHealthK8s)
      : Layer.provide(RunnerHealth.layerPing, Runners.layerRpc)
  const runner = Layer.provide(SocketRunner.layer, [listening(options), health])
  const role: typeof runner = options.clientOnly ? SocketRunner.layerClientOnly : runner
  type Store = Layer.Layer<never, never, SqlClient | ShardingConfig>
  const stores: Record<StorageKind, [messages: Store, runners: Store]> = {
    sql: [Layer.orDie(SqlMessageStorage.layer), Layer.orDie(SqlRunnerStorage.layer)],
    local: [MessageStorage.layerNoop, RunnerStorage.layerMemory],
    byo: [Layer.empty, Layer.empty]
  }
  const [messages, runners] = stores[options.storage ?? "sql"]
  const format = options.serialization === "ndjson" ? layerNdjsonWith : layerMsgPackWith
  return role.pipe(
    Layer.provide(dialling(options)),
    Layer.provideMerge(messages),
    Layer.provide(runners),
    Layer.provide([
      layerFromEnv(options.shardingConfig),
      format({ maxBufferSize: options.serializationMaxBufferSize })
    ])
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
> => phantom(Layer.unwrapEffect(Effect.map(checkCluster(options ?? {}, "msgpack", invalid), assemble)))
