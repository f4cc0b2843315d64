import type * as Types from "../model/types.js"
import * as forms from "./forms.js"

/** The address types that have a schema and a `Config` reader, by the name they are offered under. */
export interface Catalog {
  /** An IPv4 or IPv6 address with no port. */
  readonly Ip: Types.Ip
  /** An IPv4 address with no port. */
  readonly Ipv4: Types.Ipv4
  /** An IPv6 address with no port. */
  readonly Ipv6: Types.Ipv6
  /** An IPv4 or IPv6 address and a port. */
  readonly IpSocket: Types.IpSocket
  /** An IPv4 address and a port. */
  readonly SocketV4: Types.SocketV4
  /** An IPv6 address and a port. */
  readonly SocketV6: Types.SocketV6
  /** A Unix address. Here a bare relative path is one. */
  readonly Unix: Types.Unix
  /** Any socket address. */
  readonly Addr: Types.Addr
  /** A prefix, such as `10.0.0.0/8`. */
  readonly Prefix: Types.Prefix
  /** Prefixes in one text, between commas, spaces or lines. It may have comments. */
  readonly Prefixes: ReadonlyArray<Types.Prefix>
}

const table: { readonly [Name in keyof Catalog]: forms.Form<Catalog[Name]> } = forms

/** Builds one thing for each form. The caller states the mapped type, which TypeScript cannot derive. */
export const fromForms = <Built extends Record<keyof Catalog, unknown>>(
  build: (form: forms.Form<object>) => unknown
): Built => Object.fromEntries(Object.entries(table).map(([name, form]) => [name, build(form)])) as Built
