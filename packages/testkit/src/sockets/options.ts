// getsockopt(2) and setsockopt(2). An option that is in none of these tables is not modelled.
import type { Addr } from "@sockstate/addr"
import { encode } from "@sockstate/addr/siblings"
import { intBytes, intOf, linger, ucred, uint64 } from "@sockstate/core/siblings"
import { Buffer } from "node:buffer"
import { Errno, errnos, linux, type OptionName, Unmodelled } from "../model/linux.js"
import type { Identity, Sock } from "./Sock.js"

const unixBuffer = 212_992
const isTcp = (sock: Sock): boolean => sock.kind === "stream" && sock.family !== "unix"

// Any other option starts at zero.
const defaults: { readonly [Name in OptionName]?: number | ((sock: Sock) => Uint8Array) } = {
  SO_SNDBUF: (sock) => intBytes(isTcp(sock) ? 16_384 : unixBuffer),
  SO_RCVBUF: (sock) => intBytes(isTcp(sock) ? 131_072 : unixBuffer),
  SO_LINGER: () => linger.encode({ on: 0, seconds: 0 }),
  SO_INCOMING_CPU: -1,
  IP_TTL: 64,
  IP_MTU_DISCOVER: 1,
  IP_MULTICAST_TTL: 1,
  IP_MULTICAST_LOOP: 1,
  IP_MULTICAST_ALL: (sock) => intBytes(Number(sock.family === "ipv4")),
  IPV6_UNICAST_HOPS: 64,
  IPV6_MTU_DISCOVER: 1,
  IPV6_MULTICAST_HOPS: 1,
  IPV6_MULTICAST_LOOP: 1,
  IPV6_MULTICAST_ALL: 1,
  TCP_MAXSEG: 536,
  TCP_KEEPIDLE: 7200,
  TCP_KEEPINTVL: 75,
  TCP_KEEPCNT: 9,
  TCP_SYNCNT: 6,
  TCP_QUICKACK: 1,
  TCP_CONGESTION: () => Buffer.from("cubic")
}

const stored = (sock: Sock, name: OptionName): Uint8Array => {
  const initial = defaults[name] ?? 0
  return sock.options.get(name) ?? (typeof initial === "number" ? intBytes(initial) : initial(sock))
}

export const valueOf = (sock: Sock, name: OptionName): number => {
  const initial = defaults[name] ?? 0
  return typeof initial === "number" && !sock.options.has(name) ? initial : intOf(stored(sock, name))
}

export const isOn = (sock: Sock, name: OptionName): boolean => valueOf(sock, name) !== 0

export const resetsOnClose = (sock: Sock): boolean => {
  const { on, seconds } = linger.decode(stored(sock, "SO_LINGER"))
  return on !== 0 && seconds === 0
}

const orFail = <A>(value: A | undefined, code: "ENODATA" | "ENOPROTOOPT" | "ENOTCONN"): A => {
  if (value === undefined) throw new Errno(code)
  return value
}

const peerOf = (sock: Sock): Identity | undefined => (sock as { peerIdentity?: Identity }).peerIdentity

const types = { stream: linux.SOCK_STREAM, datagram: linux.SOCK_DGRAM, seqpacket: linux.SOCK_SEQPACKET }
const domains = { ipv4: linux.AF_INET, ipv6: linux.AF_INET6, unix: linux.AF_UNIX }

const computed: { readonly [Name in OptionName]?: (sock: Sock) => number | Uint8Array } = {
  SO_TYPE: ({ kind }) => types[kind],
  SO_DOMAIN: ({ family }) => domains[family],
  SO_PROTOCOL: (sock) => (sock.family === "unix" ? 0 : isTcp(sock) ? linux.IPPROTO_TCP : linux.IPPROTO_UDP),
  SO_ACCEPTCONN: ({ isListening }) => Number(isListening),
  SO_ERROR: (sock) => errnos.get(sock.takeError() ?? "") ?? 0,
  SO_COOKIE: ({ cookie }) => uint64.encode(BigInt(cookie)),
  SO_PEERNAME: (sock) => encode(orFail(sock.peerAddress(), "ENOTCONN")),
  SO_PEERCRED: (sock) => ucred.encode(peerOf(sock) ?? { pid: 0, uid: 0xffff_ffff, gid: 0xffff_ffff }),
  SO_PEERGROUPS: (sock) => new Uint8Array(Uint32Array.from(orFail(peerOf(sock), "ENODATA").groups).buffer),
  SO_PEERSEC: (sock) => orFail(peerOf(sock)?.label, "ENOPROTOOPT")
}

// As on a kernel without the offloads, which the library then does without.
const assertPresent = (name: OptionName): void => {
  if (name === "UDP_GRO" || name === "UDP_SEGMENT") throw new Errno("ENOPROTOOPT")
}

export const getOption = (sock: Sock, name: OptionName, into: Uint8Array): number => {
  assertPresent(name)
  const value = computed[name]?.(sock) ?? stored(sock, name)
  const bytes = typeof value === "number" ? intBytes(value) : value
  if (bytes.length > into.length && (name === "SO_PEERGROUPS" || name === "SO_PEERSEC"))
    throw new Errno("ERANGE")
  into.set(bytes.subarray(0, into.length))
  return Math.min(bytes.length, into.length)
}

const doubled = (least: number) => (value: Uint8Array) =>
  intBytes(Math.max(2 * Math.min(intOf(value), unixBuffer), least))

const withoutEcn = (value: Uint8Array, sock: Sock): Uint8Array =>
  isTcp(sock) ? intBytes(intOf(value) & ~3) : value

/** What the kernel keeps of a value, where that is not the value itself. */
const adjusted: { readonly [Name in OptionName]?: (value: Uint8Array, sock: Sock) => Uint8Array } = {
  SO_SNDBUF: doubled(4608),
  SO_RCVBUF: doubled(2304),
  IP_TOS: withoutEcn,
  IPV6_TCLASS: withoutEcn,
  IP_MULTICAST_IF: (value) => value.slice(4, 8),
  IP_MTU_DISCOVER: (value) => fragmenting(value),
  IPV6_MTU_DISCOVER: (value) => fragmenting(value)
}

const fragmenting = (value: Uint8Array): Uint8Array => {
  if (intOf(value) > 1) throw new Unmodelled("a path MTU")
  return value
}

export const setOption = (sock: Sock, name: OptionName, value: Uint8Array): void => {
  assertPresent(name)
  if (name in computed) throw new Errno("ENOPROTOOPT")
  if (name === "IPV6_V6ONLY" && (sock.localAddress() as Addr.IpSocket).port !== 0) throw new Errno("EINVAL")
  sock.options.set(name, Uint8Array.from(adjusted[name]?.(value, sock) ?? value))
  sock.reconsider()
  sock.notify()
}
