// Floods the benchmark's own server until its input ends: flooder.mjs KIND PORT
import { createCipheriv, createHmac } from "node:crypto"
import { once } from "node:events"
import { connect } from "node:net"
import { Duplex } from "node:stream"
import tls from "node:tls"

const [kind, port] = process.argv.slice(2)
const dial = () => connect({ port: Number(port), host: "127.0.0.1", noDelay: true }).on("error", () => {})

const pour = async (socket, next) => {
  for (;;) if (!socket.write(next())) await once(socket, "drain")
}

/** HKDF-Expand-Label of RFC 8446, for results of one block. */
const expand = (secret, label, length) => {
  const name = Buffer.from(`tls13 ${label}`)
  const info = Buffer.from([0, length, name.length, ...name, 0, 1])
  return createHmac("sha256", secret).update(info).digest().subarray(0, length)
}

/** node:tls cannot update its keys, so after its handshake this seals the records itself. */
const records = async (contents, updatesKeys) => {
  const socket = dial()
  const wire = new Duplex({ read: () => {}, write: (chunk, _, done) => socket.write(chunk, done) })
  socket.on("data", (chunk) => wire.push(chunk))
  const client = tls.connect({ socket: wire, ciphers: "TLS_AES_128_GCM_SHA256", rejectUnauthorized: false })
  let [secret, sequence] = [undefined, 0]
  client.on("keylog", (line) => {
    const [label, , hex] = String(line).trim().split(" ")
    if (label === "CLIENT_TRAFFIC_SECRET_0") secret = Buffer.from(hex, "hex")
  })
  await once(client, "secureConnect")
  const header = Buffer.from([23, 3, 3, 0, contents.length + 16])
  const seal = () => {
    const nonce = expand(secret, "iv", 12)
    nonce.writeInt32BE(nonce.readInt32BE(8) ^ sequence++, 8)
    const cipher = createCipheriv("aes-128-gcm", expand(secret, "key", 16), nonce).setAAD(header)
    if (updatesKeys) [secret, sequence] = [expand(secret, "traffic upd", 32), 0]
    return [header, cipher.update(Buffer.from(contents)), cipher.final(), cipher.getAuthTag()]
  }
  // In bursts, since sealing a record here is slower than opening it.
  const burst = () =>
    socket.write(Buffer.concat(Array.from({ length: 10_000 }, seal).flat()), () => setImmediate(burst))
  setTimeout(burst, 100)
}

const floods = {
  blankLines: () => pour(dial(), () => Buffer.alloc(1 << 20, "\n")),
  emptyFrames: () => pour(dial(), () => Buffer.alloc(1 << 20)),
  tinyRecords: () => records([0, 23], false),
  keyUpdates: () => records([24, 0, 0, 1, 0, 22], true),
  busyConnections: () => {
    const sockets = Array.from({ length: 500 }, dial)
    setInterval(() => sockets.forEach((socket) => socket.write("x")), 1)
  }
}

void floods[kind]()
console.log("started")
process.stdin.on("end", () => process.exit()).resume()
