import type * as Redacted from "effect/Redacted"
import type { DurationInput } from "../effect/compat.js"
import type { Encrypted, TypeId } from "../model/phantom.js"
import type { Connected, Family, SocketLike } from "../model/types.js"
import type { NodeOptions } from "./optionTypes.js"

/** A connection under TLS. It is a `Socket.ByteStream`, but no `Socket`, so no call can go around the encryption. */
export interface Connection<out F extends Family = Family> extends SocketLike<Connected, "stream", F> {
  readonly [TypeId]: Encrypted
}

/** The contents of a file, not its path: PEM in any layout, DER, or base64 of either. */
export type Pem = string | Uint8Array

/** A value, perhaps `Redacted`. Either way it reaches no error, log or span. */
export type Secret<A> = A | Redacted.Redacted<A>

/** What one end proves itself with. */
export interface Identity {
  /** The private key; or one for each algorithm. */
  readonly key: Secret<Pem> | ReadonlyArray<Secret<Pem>>
  /** The certificate, followed by its intermediates; or one such chain for each key. */
  readonly cert: Pem | ReadonlyArray<Pem>
  /** For a key that is encrypted. */
  readonly passphrase?: Secret<string> | undefined
}

/** The same, as a PKCS #12 file (.pfx or .p12). */
export interface PfxIdentity {
  /** The file's contents, or base64 of them; or one for each algorithm. No certificate in it is trusted as an authority. */
  readonly pfx: Secret<string | Uint8Array> | ReadonlyArray<Secret<string | Uint8Array>>
  /** For a file that is encrypted. */
  readonly passphrase?: Secret<string> | undefined
}

/** Options that clients and servers share. */
export interface Options {
  /** As in {@link Identity}. On a client, it goes with the client certificate. */
  readonly key?: Identity["key"] | undefined
  /** As in {@link Identity}. */
  readonly cert?: Identity["cert"] | undefined
  /** As in {@link PfxIdentity}, in place of `key` and `cert`. */
  readonly pfx?: PfxIdentity["pfx"] | undefined
  /** As in {@link Identity}. */
  readonly passphrase?: Identity["passphrase"]
  /** The authorities that the peer's certificate may come from, in place of Node's own list. */
  readonly ca?: Pem | ReadonlyArray<Pem> | undefined
  /** Application protocols, best first. If both ends give some and share none, the handshake fails. */
  readonly alpn?: ReadonlyArray<string> | undefined
  /** The limit for the whole handshake, on Effect's Clock. Default 10 seconds. */
  readonly handshakeTimeout?: DurationInput | undefined
  /** How long closing may wait for the peer to take the last bytes, on Effect's Clock. Default 10 seconds. */
  readonly closeTimeout?: DurationInput | undefined
  /** Read an end with no close_notify as a clean one. Only for protocols that mark their own ends. Default false. */
  readonly allowUnexpectedEnd?: boolean | undefined
  /** With false, no session of this end's is ever resumed. Default true. */
  readonly sessionTickets?: boolean | undefined
  /**
   * Gets each secret of a handshake as a line of a key log file (SSLKEYLOGFILE), with its newline. Wireshark, and anyone
   * else who has the lines, can decrypt the traffic.
   */
  readonly keylog?: ((line: string) => void) | undefined
  /**
   * Further options for node:tls, such as `minVersion`, `ciphers`, `crl` or `SNICallback`. Values may be `Redacted`.
   * None can turn verification off: a `checkServerIdentity` runs after the usual check, and not instead.
   */
  readonly node?: NodeOptions | undefined
}

/** Options of `Tls.client`. */
export interface ClientOptions extends Options {
  /** The name or IP address that the certificate must have. By default a tunnel's target, the name that was dialled, or else the peer's IP address. */
  readonly servername?: string | undefined
  /** Resume the sessions that are kept there, and keep the new ones. */
  readonly sessionCache?: SessionCache | undefined
  /** Accept any certificate, so that anyone on the way can read and change the traffic. Default false. */
  readonly insecureSkipVerify?: boolean | undefined
  /** Verify the chain but not the name, so that any holder of a certificate from `ca` passes for the server. Default false. */
  readonly insecureSkipNameCheck?: boolean | undefined
}

/** Options of `Tls.server` and `Tls.serverContext`. */
export interface ServerOptions extends Options {
  /**
   * An identity for each server name (SNI). `"*.example.com"` stands for one label, and any other name gets `key` and `cert`.
   * A name's own `ca` and `clientCertificate` replace the server's.
   */
  readonly names?:
    | { readonly [name: string]: (Identity | PfxIdentity) & Pick<ServerOptions, "ca" | "clientCertificate"> }
    | undefined
  /** Ask clients for a certificate from `ca`. With `"optional"` one may send none, but not a bad one. */
  readonly clientCertificate?: "required" | "optional" | undefined
}

/** A server's options, checked and built, which `Tls.swap` can replace. */
export interface ServerContext {
  readonly [TypeId]: "TLS server context"
}

/** The sessions that clients may resume. */
export interface SessionCache {
  readonly [TypeId]: "TLS session cache"
}

/** The main fields of a certificate. `new X509Certificate(raw)`, from node:crypto, gives the rest. */
export interface Certificate {
  /** By attribute, such as `CN` or `O`. One that repeats is a list. */
  readonly subject: { readonly [attribute: string]: string | ReadonlyArray<string> | undefined }
  readonly issuer: Certificate["subject"]
  /** Such as `"DNS:example.com"` or `"IP Address:192.0.2.1"`. */
  readonly altNames: ReadonlyArray<string>
  readonly validFrom: Date
  readonly validTo: Date
  /** SHA-256 of `raw`, in upper-case hex with colons. */
  readonly fingerprint256: string
  /** In DER. */
  readonly raw: Uint8Array
}

/** What a handshake agreed on. */
export interface Session {
  /** Such as `"TLSv1.3"`. */
  readonly version: string
  /** By its IANA name, such as `"TLS_AES_256_GCM_SHA384"`. */
  readonly cipher: string
  /** The application protocol, if both ends gave some. */
  readonly alpn: string | undefined
  /** On a client, the name or address that it expected. On a server, the name that the client asked for, if any. */
  readonly servername: string | undefined
  /** Whether an earlier session was resumed. */
  readonly resumed: boolean
  /** It has been verified, unless `insecureSkipVerify` was set. A client has one only if the server asked. */
  readonly peerCertificate: Certificate | undefined
  /** `peerCertificate` and then its issuers, each of which signed the one before. With `ca`, it is the path that was verified. */
  readonly peerChain: ReadonlyArray<Certificate>
}

/** Options of `Tls.exportKeyingMaterial`. Both ends must give the same. */
export interface KeyingMaterialOptions {
  /** What the bytes are for, such as `"EXPORTER-Channel-Binding"`: 1 to 249 ASCII characters. */
  readonly label: string
  /** How many bytes, from 1 to 8,160. */
  readonly length: number
  /** Further bytes to derive them from, at most 65,535. In TLS 1.2 an empty context differs from none. */
  readonly context?: Uint8Array | undefined
}
