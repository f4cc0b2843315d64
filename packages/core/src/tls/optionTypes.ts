// The type of the `node` option, and the mistakes in options that the compiler can see.
import type * as Redacted from "effect/Redacted"
/** @ts-ignore An app without @types/node still compiles, and `node` then takes any key. */
import type * as NodeTls from "node:tls"
import type { Refuse } from "../model/inference.js"
import type { TypeId } from "../model/phantom.js"

type OfServer = Pick<NodeTls.TlsOptions, "enableTrace" | "pskIdentityHint" | "secureContext" | "SNICallback">
type OfClient = Pick<NodeTls.ConnectionOptions, "checkServerIdentity" | "minDHSize">
type OfContext = Omit<NodeTls.SecureContextOptions, "ca" | "cert" | "key" | "passphrase">

interface OfEither {
  readonly pskCallback?: NodeTls.TlsOptions["pskCallback"] | NodeTls.ConnectionOptions["pskCallback"]
  readonly requestOCSP?: boolean
  readonly signal?: AbortSignal
}

type Known = OfContext & OfServer & OfClient & OfEither

/** Any bytes serve for a Buffer, and a list need not be mutable. A version in a variable has the type `string`. */
type Loose<A> = A extends Uint8Array
  ? Uint8Array
  : A extends NodeTls.SecureVersion
    ? A | (string & {})
    : A extends Array<infer Member>
      ? ReadonlyArray<Loose<Member>>
      : A extends { readonly buf: unknown }
        ? { readonly buf: string | Uint8Array; readonly passphrase?: string | undefined }
        : A

/** The options of node:tls that have no other name here. Each may be `Redacted`. */
export type NodeOptions = {
  readonly [Name in keyof Known]?:
    Loose<Known[Name]> | Redacted.Redacted<Loose<Known[Name]>> | null | undefined
}

type ValueIn<Options, Name extends string> = Options extends unknown
  ? Name extends keyof Options
    ? Exclude<Options[Name], null | undefined>
    : never
  : never

type InNode<Options, Name extends string> = ValueIn<ValueIn<Options, "node">, Name>

/** False only if the type rules all of them out. One that merely allows an option, as an annotation does, passes. */
type MayHave<Options, Name extends string, NodeName extends string = never> = [
  ValueIn<Options, Name> | InNode<Options, NodeName>
] extends [never]
  ? false
  : true

type SomeIsTrue<Verdicts> = true extends Verdicts ? true : false

/** A `ServerContext`, whose options were checked when it was made. */
type Checked = { readonly [TypeId]: unknown }

/** The options among the arguments that a call was `Given`. */
type OptionsIn<Given> = Given extends readonly [infer Options] ? Options : Checked

type IsUnknownVersion<Version> = string extends Version
  ? false
  : SomeIsTrue<Version extends NodeTls.SecureVersion ? false : Version extends string ? true : false>

/** Refuses a literal that is no version of TLS. */
export type KnownVersions<Given> = Refuse<
  IsUnknownVersion<InNode<OptionsIn<Given>, "maxVersion" | "minVersion">>,
  "a version is TLSv1.3, TLSv1.2, TLSv1.1 or TLSv1"
>

type LacksKey<Options> = Options extends Checked
  ? false
  : MayHave<Options, "key"> extends true
    ? MayHave<Options, "cert"> extends true
      ? false
      : true
    : MayHave<Options, "names" | "pfx", "pfx" | "pskCallback" | "secureContext" | "SNICallback"> extends true
      ? MayHave<Options, "cert">
      : true

type Asks<Options> = [Options] extends [{ readonly clientCertificate: string }] ? true : false

type MemberLacksCa<Options, Member> = Member extends unknown
  ? MayHave<Member, "ca"> extends true
    ? false
    : Asks<Options> | Asks<Member>
  : never

/** The server's `clientCertificate` needs its `ca`, unless every name has one and nothing else is served. */
type LacksCa<Options, Names = ValueIn<Options, "names">> =
  MayHave<Options, "ca", "secureContext"> extends true
    ? false
    : SomeIsTrue<
        | (MayHave<Options, "key" | "pfx", "pfx" | "SNICallback"> extends true ? Asks<Options> : false)
        | MemberLacksCa<Options, Names[keyof Names]>
      >

/** Refuses options whose own type shows that no server could start with them. */
export type Workable<Given> = KnownVersions<Given> &
  Refuse<LacksKey<OptionsIn<Given>>, "a server needs key and cert, or pfx, or names"> &
  Refuse<LacksCa<OptionsIn<Given>>, "clientCertificate needs ca, or any public certificate would pass">
