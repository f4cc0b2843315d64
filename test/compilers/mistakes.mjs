/** What every mistake is written after. */
export const preamble = `import { Effect } from "effect"
import { type Addr, Opt, Setup, Socket, Tcp, Tls, Udp, Unix } from "sockstate"
declare const tcp: Socket.Socket<"Unbound", "stream", "ipv4">, bound: Socket.Socket<"Bound", "stream", "ipv4">
declare const listener: Socket.Socket<"Listening", "stream", "ipv4">
declare const connection: Socket.Socket<"Connected", "stream", "ipv4">
declare const udp: Socket.Socket<"Unbound", "datagram", "ipv4">, boundUdp: Socket.Socket<"Bound", "datagram", "ipv4">
declare const peerUdp: Socket.Socket<"Connected", "datagram", "ipv4">
declare const tls: Tls.Connection, v6: Addr.SocketV6, login: (to: Tls.Connection) => void`

const not = (given, needed) => new RegExp(`Type '"${given}"' is not assignable to type '[^']*"${needed}"`)

/** The likeliest mistakes, each with what the compiler's last line must say. */
export const mistakes = [
  ["listen before bind", "Socket.listen(tcp)", not("Unbound", "Bound")],
  [
    "listen before bind, in a pipeline",
    `Tcp.socket("ipv4").pipe(Effect.flatMap(Socket.listen()))`,
    not("Unbound", "Bound")
  ],
  ["accept before listen", "Socket.accept(bound)", not("Bound", "Listening")],
  ["bind twice", `Socket.bind(bound, "127.0.0.1:0")`, not("Bound", "Unbound")],
  ["read from the listener", "Socket.read(listener)", not("Listening", "Connected")],
  ["write before connect", `Socket.writeAll(tcp, "hi")`, not("Unbound", "Connected")],
  ["recvFrom before bind", "Socket.recvFrom(udp)", not("Unbound", "Bound")],
  ["sendTo before bind", `Socket.sendTo(udp, "hi", "127.0.0.1:9")`, not("Unbound", "Bound")],
  [
    "sendTo before bind, in a pipeline",
    `Udp.socket("ipv4").pipe(Effect.flatMap(Socket.sendTo("hi", "127.0.0.1:9")))`,
    not("Unbound", "Bound")
  ],
  ["send with no peer", `Socket.send(boundUdp, "hi")`, not("Bound", "Connected")],
  ["send on a stream", `Socket.send(connection, "hi")`, not("stream", "datagram")],
  ["read on UDP", "Socket.read(peerUdp)", not("datagram", "stream")],
  ["listen on UDP", "Socket.listen(boundUdp)", not("datagram", "stream")],
  ["an option too late", "Socket.set(listener, Opt.ReuseAddress, true)", not("Listening", "Unbound")],
  ["a TCP option on UDP", "Socket.set(boundUdp, Opt.NoDelay, true)", not("datagram", "stream")],
  ["peer credentials on TCP", "Unix.peerCredentials(connection)", not("ipv4", "unix")],
  ["an address of the other family", "Socket.bind(tcp, v6)", /SocketV6.*SocketV4|"ipv6".*"ipv4"/],
  [
    "a message to the other family",
    `Socket.sendMsg(boundUdp, { data: "", to: v6 })`,
    /another family than the socket/
  ],
  ["a path for TCP", `Tcp.connect("/run/x.sock")`, /a path needs Unix\./],
  [
    "steps out of order",
    `Setup.all([Setup.bind("127.0.0.1:0"), Setup.set(Opt.ReuseAddress, true)])`,
    /needs a socket that is Unbound, and it would be Bound/
  ],
  ["a secret in the clear", "login(connection)", /"TLS connection"/],
  ["sendFile under TLS", "Socket.sendFile(tls, 0)", /Type '"TLS connection"' is not/],
  ["a forgotten yield*", `Socket.accept(Tcp.listen(0))`, /'Effect<.*' is missing/]
]
