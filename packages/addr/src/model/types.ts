import type { Value } from "./Value.js"

/** An IPv4 address. */
export interface Ipv4 extends Value {
  readonly _tag: "Ipv4"
  readonly family: "ipv4"
  /** Four numbers from 0 to 255. */
  readonly octets: ReadonlyArray<number>
}

/** An IPv6 address. */
export interface Ipv6 extends Value {
  readonly _tag: "Ipv6"
  readonly family: "ipv6"
  /** Eight numbers from 0 to 65,535. */
  readonly segments: ReadonlyArray<number>
}

/** An IP address with no port. */
export type Ip = Ipv4 | Ipv6

/** The IP addresses that share their first bits, such as `10.0.0.0/8`. */
export interface Prefix extends Value {
  readonly _tag: "Prefix"
  readonly family: "ipv4" | "ipv6"
  /** Its first address. */
  readonly ip: Ip
  /** How many bits are shared. */
  readonly bits: number
}

/** An IPv4 address and a port. */
export interface SocketV4 extends Value {
  readonly _tag: "SocketV4"
  readonly family: "ipv4"
  readonly ip: Ipv4
  readonly port: number
}

/** An IPv6 address and a port. */
export interface SocketV6 extends Value {
  readonly _tag: "SocketV6"
  readonly family: "ipv6"
  readonly ip: Ipv6
  readonly port: number
  /** The index of the interface that a link-local address is on, or 0. */
  readonly scopeId: number
  /** The traffic class and flow label, or 0. */
  readonly flowInfo: number
}

/** An IP address and a port. */
export type IpSocket = SocketV4 | SocketV6

/** A Unix socket's file. */
export interface UnixPath extends Value {
  readonly _tag: "UnixPath"
  readonly family: "unix"
  /** A copy of the path's bytes, which need not be UTF-8. */
  readonly path: Uint8Array
}

/** A name in Linux's abstract namespace, which has no files or permissions. */
export interface UnixAbstract extends Value {
  readonly _tag: "UnixAbstract"
  readonly family: "unix"
  /** A copy of the name's bytes, without the leading NUL. */
  readonly name: Uint8Array
}

/** The address of a Unix socket that was never bound. */
export interface UnixUnnamed extends Value {
  readonly _tag: "UnixUnnamed"
  readonly family: "unix"
}

/** The address of a Unix socket. */
export type Unix = UnixPath | UnixAbstract | UnixUnnamed

/** An address of any other family, such as netlink, as raw bytes. */
export interface Other extends Value {
  readonly _tag: "Other"
  readonly family: "other"
  /** The `AF_…` number. */
  readonly domain: number
  /** A copy of the `sockaddr`'s bytes after its family field. */
  readonly data: Uint8Array
}

/** Anything that a socket binds or connects to. */
export type Addr = IpSocket | Unix | Other

/** The socket addresses of one family. */
export type OfFamily<F> = Extract<
  { ipv4: SocketV4; ipv6: SocketV6; unix: Unix; other: Other }[F & Addr["family"]],
  Addr
>

/** The kind of address that a text stands for, as far as its literal type shows. */
export type Parsed<Text extends string> = Text extends `[${string}`
  ? SocketV6
  : Text extends `${number}.${number}.${number}.${number}:${string}`
    ? SocketV4
    : Text extends `${"/" | "./" | "../" | "@" | "unix:"}${string}`
      ? Unix
      : Addr

/** The kind of IP address that a text stands for, as far as its literal type shows. */
export type ParsedIp<Text extends string> = Text extends `${string}:${string}`
  ? Ipv6
  : Text extends `${string}.${string}`
    ? Ipv4
    : Ip
