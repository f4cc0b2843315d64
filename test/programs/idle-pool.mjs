// The scope never closes and the server keeps its connections, so only `unref` can let this process end.
import { Effect, Scope } from "effect"
import http from "node:http"
import https from "node:https"
import { dialer } from "sockstate/node"

const [mode, port, ca] = process.argv.slice(2)
const dial = Effect.runSync(Scope.extend(dialer(), Effect.runSync(Scope.make())))
const target = { host: "127.0.0.1", port: Number(port) }
const print = (value) => console.log(JSON.stringify(value))

if (mode === "ref") {
  // Only the socket is left to keep the process alive until the answer comes.
  const socket = dial.connect(target).setTimeout(3_600_000).unref()
  socket.on("connect", () => setImmediate(() => socket.ref().write("GET / HTTP/1.1\r\nHost: test\r\n\r\n")))
  socket.once("data", () => print(socket.unref() === socket))
} else {
  const [client, agent] =
    mode === "http"
      ? [http, dial.httpAgent({ keepAlive: true })]
      : [https, dial.httpsAgent({ keepAlive: true, ca })]
  const get = () =>
    new Promise((resolve) => {
      const request = client.get({ ...target, agent }, (response) =>
        response.resume().on("end", () => setImmediate(resolve, request.reusedSocket))
      )
    })
  get().then(get).then(print)
}
