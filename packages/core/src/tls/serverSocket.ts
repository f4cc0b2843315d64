// The parts of a server's TLSSocket that only tls.Server uses, and that node:tls does not document.
import type { TLSSocket } from "node:tls"
import { nodeModules } from "./nodeModules.js"

interface Insides {
  readonly _handle?: {
    verifyError?(): Error | null
    oncertcb?(hello: { readonly servername: string }): void
  }
  readonly servername?: string | false | null
}

/** Why a client is not to be trusted, as node:tls has found. */
export const verify = (socket: TLSSocket, isRequired: boolean): unknown => {
  // Asked first, since node:tls finds no fault in a resumed session that never had a certificate.
  if (socket.getPeerCertificate()?.raw === undefined)
    return isRequired
      ? Object.assign(new Error("none"), { code: "PEER_DID_NOT_RETURN_A_CERTIFICATE" })
      : undefined
  const handle = (socket as Insides)._handle
  if (handle?.verifyError !== undefined) return handle.verifyError() ?? undefined
  // Bun gives its verdict where a tls.Server would have put it.
  const code = String(socket.authorizationError ?? "UNSPECIFIED")
  return socket.authorized ? undefined : Object.assign(new Error(code), { code })
}

/** The name of a client that gave none. No host has it. */
export const nameless = " "

/** Has `SNICallback` called for a client that gives no name too. It says whether this runtime allows that. */
export const alwaysAsk = (socket: TLSSocket): boolean => {
  const handle = (socket as Insides)._handle
  const ask = handle?.oncertcb
  if (ask !== undefined)
    handle!.oncertcb = (hello) => ask.call(handle, { ...hello, servername: hello.servername || nameless })
  return ask !== undefined
}

let isAllowed: boolean | undefined

export const canAlwaysAsk = (): boolean => {
  if (isAllowed !== undefined) return isAllowed
  const { stream, tls } = nodeModules()
  const socket = new tls.TLSSocket(new stream.PassThrough() as never, { isServer: true })
  isAllowed = alwaysAsk(socket)
  socket.destroy()
  return isAllowed
}

export const askedName = (socket: TLSSocket): string | undefined =>
  (socket as Insides).servername || undefined
