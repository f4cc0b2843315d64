// node:tls on Node, as the other end of TLS tests on any runtime. It trusts everyone. Each line of its input is a request
// in JSON, and gets one line in answer.
import { once } from "node:events"
import { createInterface } from "node:readline"
import { connect, createSecureContext, createServer } from "node:tls"

const host = "127.0.0.1"
const contexts = new Map()
const contextOf = (options, key = JSON.stringify(options)) =>
  contexts.get(key) ?? contexts.set(key, createSecureContext(options)).get(key)

const requests = {
  /** Reads to the end, and tells what came, what went wrong, and the session to resume. */
  async dial({ port, servername, session, ...options }) {
    const result = { data: "" }
    const socket = connect({
      host,
      port,
      servername,
      secureContext: contextOf(options),
      rejectUnauthorized: false,
      session: session && Buffer.from(session, "base64")
    })
    socket.setNoDelay(true)
    socket.on("data", (chunk) => (result.data += chunk))
    socket.on("session", (bytes) => (result.session = bytes.toString("base64")))
    socket.on("error", (error) => {
      result.error ??= error.code
      socket.destroy()
    })
    await new Promise((resolve) => socket.on("close", resolve))
    return result
  },

  /** Starts a server that says "hi" to each client, and gives its port. */
  async listen(options) {
    // Node 20 sends no close_notify for an end within the handshake's own turn.
    const greet = (socket) => setImmediate(() => socket.end("hi"), socket.on("error", () => {}).resume())
    const server = createServer({ noDelay: true, ...options }, greet)
    await once(server.listen(0, host), "listening")
    return server.address().port
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const [name, options] = JSON.parse(line)
  console.log(JSON.stringify(await requests[name](options)))
}
process.exit()
