// A database in memory for several runners. Effect's own RunnerStorage in memory gives every shard to whoever asks.
import { Clock, Effect, Layer } from "effect"
import { Cluster, configOf, lockMillis } from "./entities.mjs"

const { MessageStorage, RunnerStorage, ShardingConfig, Snowflake } = Cluster

const at = <A>(use: (now: number) => A) => Effect.map(Clock.currentTimeMillis, use)

const runnerStorage = () => {
  const runners = new Map<string, { runner: string; healthy: boolean; until: number }>()
  const locks = new Map<string, { owner: string; until: number }>()
  let machines = 0
  const hold = (owner: string, shards: Array<string>, now: number) => {
    for (const shard of shards) locks.set(shard, { owner, until: now + lockMillis })
    return shards
  }
  const release = (owner: string, shard: string) => locks.get(shard)?.owner === owner && locks.delete(shard)
  return RunnerStorage.makeEncoded({
    getRunners: at((now) =>
      [...runners.values()].filter(({ until }) => until > now).map(({ healthy, runner }) => [runner, healthy])
    ),
    register: (address: string, runner: string, healthy: boolean) =>
      at((now) => {
        runners.set(address, { runner, healthy, until: now + lockMillis })
        return ++machines
      }),
    unregister: (address: string) => at(() => runners.delete(address)),
    setRunnerHealth: (address: string, healthy: boolean) =>
      at(() => Object.assign(runners.get(address) ?? {}, { healthy })),
    acquire: (address: string, shards: Array<string>) =>
      at((now) => {
        const isFree = (lock?: { owner: string; until: number }) =>
          !lock || lock.owner === address || lock.until <= now
        return hold(
          address,
          shards.filter((shard) => isFree(locks.get(shard))),
          now
        )
      }),
    refresh: (address: string, shards: Array<string>) =>
      at((now) => {
        Object.assign(runners.get(address) ?? {}, { until: now + lockMillis })
        return hold(
          address,
          shards.filter((shard) => locks.get(shard)?.owner === address),
          now
        )
      }),
    release: (address: string, shard: string) => at(() => release(address, shard)),
    releaseAll: (address: string) => at(() => locks.forEach((_, shard) => release(address, shard)))
  })
}

/** Gives a Layer of both storages. Those who build it share the data, and no fiber or callback. */
export const memoryStorage = Effect.map(
  Effect.provide(
    MessageStorage.MemoryDriver,
    MessageStorage.MemoryDriver.layer ?? MessageStorage.MemoryDriver.Default
  ),
  ({ encoded }: any) =>
    Layer.merge(
      Layer.succeed(RunnerStorage.RunnerStorage, runnerStorage()),
      Layer.effect(MessageStorage.MessageStorage, MessageStorage.makeEncoded(encoded))
    ).pipe(Layer.provide([Snowflake.layerGenerator, ShardingConfig.layer(configOf())]))
)
