// The far end of one connection, on node:net and node:tls.
import { once } from "node:events"
import net from "node:net"
import tls from "node:tls"
import { identity } from "../../../../../test/support/tls.js"

const host = "127.0.0.1"
const options = { allowHalfOpen: true, noDelay: true }

const event = (socket: net.Socket, ...names: Array<string>) =>
  new Promise<void>((resolve) => names.forEach((name) => socket.once(name, () => resolve())))

/** Listens for one connection. */
const listen = async (server: net.Server, name: string) => {
  const accepted = new Promise<net.Socket>((resolve) =>
    server.once(name, (socket) => {
      resolve(socket.on("error", () => {}))
      server.close()
    })
  )
  await once(server.listen(0, host), "listening")
  return { accepted, port: (server.address() as net.AddressInfo).port }
}

/** Whether the last TLS record is an alert. TLS 1.3 hides the type, so there it is known by its two bytes of content. */
const endsInAlert = (wire: Buffer): boolean => {
  for (let at = 0; at + 5 <= wire.length;) {
    const [type, length] = [wire[at], wire.readUInt16BE(at + 3)]
    at += 5 + length
    if (at === wire.length) return type === 21 || length === 2 + 1 + 16
  }
  return false
}

export class Peer {
  /** The socket that faces the library, and the one that has the plain text. Without TLS they are the same. */
  private outer!: net.Socket
  private inner!: net.Socket
  private readonly chunks: Array<Buffer> = []
  private readonly wire: Array<Buffer> = []
  private sent = 0
  private hasFinished = false
  port!: number
  ready!: Promise<void>
  /** The library's output has ended. */
  ended!: Promise<unknown>
  closed!: Promise<unknown>

  /** `input` is all that it will send. */
  constructor(readonly input: Buffer) {}

  async listen(version: tls.SecureVersion | undefined): Promise<void> {
    const { accepted, port } = await listen(net.createServer(options), "connection")
    this.port = port
    this.ready = accepted.then(async (outer) => {
      this.outer = outer
      const closed = event(outer, "close")
      this.inner = version === undefined ? outer : await this.decrypt(version)
      this.inner.on("data", (chunk) => this.chunks.push(chunk))
      this.ended = event(this.inner, "end", "close")
      this.closed = Promise.all([closed, event(this.inner, "close")])
    })
  }

  get received(): Buffer {
    return Buffer.concat(this.chunks)
  }

  get sawCloseNotify(): boolean {
    return endsInAlert(Buffer.concat(this.wire))
  }

  send(count: number): void {
    const piece = this.input.subarray(this.sent, this.sent + count)
    this.sent += piece.length
    if (piece.length > 0) this.inner.write(piece)
  }

  /** Sends the rest of the input, and ends it. */
  finish(): void {
    this.send(this.input.length)
    if (!this.hasFinished) this.inner.end()
    this.hasFinished = true
  }

  setReading(isReading: boolean): void {
    if (isReading) this.outer.resume()
    else this.outer.pause()
  }

  vanish(): void {
    this.outer.destroy()
  }

  /** node:tls reports a bare end of the stream just as it does close_notify, so the records pass through a tap. */
  private async decrypt(version: tls.SecureVersion): Promise<net.Socket> {
    const { outer, wire } = this
    const server = tls.createServer({ ...identity, ...options, minVersion: version, maxVersion: version })
    const { accepted, port } = await listen(server, "secureConnection")
    const tap = net.connect({ ...options, host, port }).on("error", () => {})
    outer.on("data", (chunk) => {
      wire.push(chunk)
      tap.write(chunk)
    })
    tap.on("data", (chunk) => outer.destroyed || outer.write(chunk))
    void event(outer, "end", "close").then(() => tap.end())
    void event(tap, "end", "close").then(() => outer.end())
    return accepted
  }
}
