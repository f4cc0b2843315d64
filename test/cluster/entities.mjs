// The entities of every cluster test, for either Effect major. Plain JavaScript, since the runner processes load it too.
import { Effect, Option, Schedule, Schema } from "effect"

const isEffect4 = "callback" in Effect
const load = (on3, on4) => import(/* @vite-ignore */ isEffect4 ? on4 : on3)

export const Cluster = await load("@effect/cluster", "effect/cluster")
export const { layerClusterSocket } = await load("sockstate/cluster", "sockstate/effect4/cluster")
const { Rpc } = await load("@effect/rpc", "effect/rpc")

const Account = Cluster.Entity.make("Account", [
  // Never stored, so its answer can only have come over a socket.
  Rpc.make("Where", { payload: { padding: Schema.String }, success: Schema.String }),
  Rpc.make("Deposit", { payload: { id: Schema.String }, success: Schema.String }).annotate(
    Cluster.ClusterSchema.Persisted,
    true
  )
])

export const accounts = Array.from({ length: 24 }, (_, index) => `account-${index * 7919}`)

/** Each reply is the name of the runner that gave it. */
export const layerAccounts = (name, onDeposit = () => Effect.void) =>
  Account.toLayer({
    Where: () => Effect.succeed(name),
    Deposit: ({ payload }) => Effect.as(onDeposit(payload.id), name)
  })

const askEach = (ask) =>
  Effect.flatMap(Account.client, (clientOf) =>
    Effect.forEach(accounts, (account) => ask(clientOf(account), account), { concurrency: "unbounded" })
  )

/** The runner of each account. */
export const locate = (padding = "") => askEach((client) => client.Where({ padding }))

/** Waits until the accounts are on exactly these runners, and gives the runner of each. */
export const spreadOver = (names) =>
  Effect.flatMap(locate(), (homes) =>
    String([...new Set(homes)].toSorted()) === String(names) ? Effect.succeed(homes) : Effect.fail(homes)
  ).pipe(Effect.retry(Schedule.spaced(50)))

export const depositsOf = (round) => accounts.map((account) => `${account}/${round}`)

/** One persisted message to each account. It gives the runner that handled each. */
export const deposit = (round) => askEach((client, account) => client.Deposit({ id: `${account}/${round}` }))

export const addressOf = (host, port) => new Cluster.RunnerAddress.RunnerAddress({ host, port })

export const lockMillis = 3000

/** A `shardingConfig` that notices changes soon. A client has no address. */
export const configOf = (address) => ({
  runnerAddress: Option.fromIterable(address ? [address] : []),
  runnerListenAddress: Option.none(),
  shardsPerGroup: 30,
  shardLockExpiration: lockMillis,
  shardLockRefreshInterval: 500,
  refreshAssignmentsInterval: 250,
  entityMessagePollInterval: 500,
  runnerHealthCheckInterval: 1000,
  entityTerminationTimeout: 1000
})
