import { createSocket } from "node:dgram"
import { createServer } from "node:net"
import { createServer as createTlsServer } from "node:tls"
import { identity } from "./identity.mjs"

const server =
  (handler, where, create = createServer) =>
  (ready, path) => {
    const listener = create({ noDelay: true }, (connection) => handler(connection.on("error", () => {})))
    listener.listen({ ...where(path), backlog: 4096 }, () => ready(listener.address().port ?? path))
  }

const loopback = () => ({ host: "127.0.0.1", port: 0 })
const echo = (connection) => connection.pipe(connection)
const echoOnce = (connection) => connection.once("data", (bytes) => connection.end(bytes))
const secured = (options, handler) => createTlsServer({ ...options, ...identity() }, handler)

const echoFrames = (connection) => {
  let rest
  const send = (body) => {
    const frame = Buffer.allocUnsafe(4 + body.length)
    frame.writeUInt32BE(body.length)
    frame.set(body, 4)
    connection.write(frame)
  }
  connection.on("drain", () => connection.resume())
  connection.on("data", (chunk) => {
    const bytes = rest === undefined ? chunk : Buffer.concat([rest, chunk])
    let at = 0
    connection.cork()
    for (let end; at + 4 <= bytes.length && (end = at + 4 + bytes.readUInt32BE(at)) <= bytes.length; at = end)
      send(bytes.subarray(at + 4, end))
    connection.uncork()
    rest = at < bytes.length ? bytes.subarray(at) : undefined
    if (connection.writableNeedDrain) connection.pause()
  })
}

const echoTimed = (connection) => echo(connection.setTimeout(30_000, () => connection.destroy()))

let unpaired
const relayPairs = (connection) => {
  if (unpaired === undefined) return void (unpaired = connection)
  connection.pipe(unpaired).pipe(connection)
  unpaired = undefined
}

export const tcpTimed = server(echoTimed, loopback)
export const tcpRelay = server(relayPairs, loopback)
export const tcpFrames = server(echoFrames, loopback)
export const tcp = server(echo, loopback)
export const tcpOnce = server(echoOnce, loopback)
export const tls = server(echo, loopback, secured)
export const tlsOnce = server(echoOnce, loopback, secured)
export const unix = server(echo, (path) => ({ path }))

export const udp = (ready) => {
  const socket = createSocket({ type: "udp4", recvBufferSize: 1 << 22 })
  socket.on("message", (bytes, { address, port }) => socket.send(bytes, port, address))
  socket.bind(0, "127.0.0.1", () => ready(socket.address().port))
}

export { tcp as tcpObserved, tcp as tcpStream, tcpFrames as tcpManyFrames }

// It has neither batches nor offloads.
export { udp as udpBatch, udp as udpOffload }
