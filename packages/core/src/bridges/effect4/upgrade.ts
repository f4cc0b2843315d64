// A reader's `upgrade`, in the terms of `Tls`.
import * as Effect from "effect/Effect"
import * as Net from "effect/socket/Socket"
import { Handle } from "../../engine/Handle.js"
import type { TlsError } from "../../model/errors.js"
import { phantom } from "../../model/phantom.js"
import { clientRole } from "../../tls/client.js"
import { handshake, type Role } from "../../tls/handshake.js"
import { serverRole } from "../../tls/server.js"
import type { Session } from "../Transport.js"

/** The end that was accepted is the server. Of a Unix pair, it is the one with a key that expects no name. */
const isServer = (socket: unknown, { key, servername }: Net.TlsUpgradeOptions): boolean => {
  if (!Handle.is(socket)) return false
  const { isIp, wasAccepted } = Handle.descriptorOf(socket).endpoint
  return wasAccepted || (!isIp && key !== undefined && servername === undefined)
}

const roleOf = (asServer: boolean, options: Net.TlsUpgradeOptions): Role => {
  const { alpnProtocols: alpn, ca, cert, key, passphrase, requestCert, servername } = options
  const shared = { alpn, ca, cert, key, passphrase }
  const verifies = options.rejectUnauthorized !== false
  return asServer
    ? serverRole({ ...shared, clientCertificate: requestCert && verifies ? "required" : undefined })
    : clientRole({ ...shared, servername, insecureSkipVerify: !verifies })
}

export const upgrade = (
  session: Session<Net.CloseEvent>,
  isDialled: boolean,
  options: Net.TlsUpgradeOptions
): Effect.Effect<void, Net.SocketError> =>
  Effect.mapError(
    session.upgrade<TlsError>((socket) =>
      phantom(handshake(socket, () => roleOf(!isDialled && isServer(socket, options), options)))
    ),
    (cause) => new Net.SocketError({ reason: new Net.SocketUpgradeError({ cause }) })
  )
