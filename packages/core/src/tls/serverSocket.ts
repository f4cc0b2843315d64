// The parts of a server's TLSSocket that only tls.Server uses, and that node:tls does not document.
import type { TLSSocket } from "node:tls"
import { nodeModules } from "../model/nodeModules.js"

interface Insides {
  readonly _handle?: {
    verifyError?(): Error | string | null
    _flushEncOut?(): void
    oncertcb?(hello: { readonly servername: string }): void
  }
  readonly servername?: string | false | null
}

const errorOf = (code: string, message: string = code): Error => Object.assign(new Error(message), { code })

/** Why a client is not to be trusted, as node:tls has found. */
export const verify = (socket: TLSSocket, isRequired: boolean): unknown => {
  // Asked first, since node:tls finds no fault in a resumed session that never had a certificate.
  if (socket.getPeerCertificate()?.raw === undefined)
    return isRequired ? errorOf("PEER_DID_NOT_RETURN_A_CERTIFICATE", "none") : undefined
  const handle = (socket as Insides)._handle
  // Bun gives its verdict where a tls.Server would have put it.
  if (handle?.verifyError === undefined)
    return socket.authorized ? undefined : errorOf(String(socket.authorizationError ?? "UNSPECIFIED"))
  // Deno gives a code, which is empty if all is well.
  const verdict = handle.verifyError() || undefined
  return typeof verdict === "string" ? errorOf(verdict) : verdict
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

/** Deno keeps the answer to a hello to itself if the certificate was chosen late. */
export const sendHeld = (socket: TLSSocket): void => (socket as Insides)._handle?._flushEncOut?.()

export const askedName = (socket: TLSSocket): string | undefined =>
  (socket as Insides).servername || undefined
