// No Effect timer runs here, and the scope never closes: only the sockets decide when the process ends.
import { Effect, Scope } from "effect"
import { Opt, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"

const [left, right] = Effect.runSync(Scope.extend(Fixtures.udpPair(), Effect.runSync(Scope.make())))
Effect.runSync(Socket.set(right, Opt.ReadTimeout, "1 hour"))
setTimeout(() => Effect.runSync(Socket.send(left, `"woken"`)), 50).unref()
Effect.runFork(Effect.map(Socket.recv(right), ({ data }) => process.stdout.write(data)))
