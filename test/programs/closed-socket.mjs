// Prints whether a dialer that stays open lets a closed socket be collected.
import { Effect, Scope } from "effect"
import { once } from "node:events"
import { setTimeout } from "node:timers/promises"
import { dialer } from "sockstate/node"

const dial = Effect.runSync(Scope.extend(dialer(), Effect.runSync(Scope.make())))

const use = async () => {
  const socket = dial.connect(Number(process.argv[2]), "127.0.0.1")
  await once(socket, "connect")
  await once(socket.removeAllListeners("close").destroy(), "close")
  return new WeakRef(socket)
}

const closed = await use()
for (let tries = 0; tries < 20 && closed.deref() !== undefined; tries++) {
  // A WeakRef holds its target until the turn ends.
  await setTimeout(0)
  globalThis.gc()
}
console.log(closed.deref() === undefined && dial !== undefined)
