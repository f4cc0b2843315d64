// Contexts that the user made, and gave as node.secureContext or through node.SNICallback.
import { quote } from "@sockstate/addr/siblings"
import { Buffer } from "node:buffer"
import type { Duplex } from "node:stream"
import type { SecureContext, TLSSocketOptions } from "node:tls"
import { refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import { MessageReader, MessageType, namesAuthorities } from "./records.js"
import { isSecureContext } from "./runtimes.js"

export type SniCallback = NonNullable<TLSSocketOptions["SNICallback"]>

/** The context that the callback has for a name, if any. Whatever the callback does wrong fails only this handshake. */
export const askForContext = async (
  callback: SniCallback,
  name: string
): Promise<SecureContext | undefined> => {
  const answer = await new Promise((resolve, reject) => {
    const result: unknown = callback(name, (error, context) => (error ? reject(error) : resolve(context)))
    Promise.resolve(result).catch(reject)
  }).catch((cause: unknown) => {
    throw refuse("Unknown", `node.SNICallback failed for ${quote(name)}`, { cause })
  })
  // node:tls also takes the native object inside a context.
  const context = [answer, { context: answer }].find(isSecureContext)
  if (answer && context === undefined)
    throw refuse("InvalidArgument", "node.SNICallback must give what tls.createSecureContext gave")
  return context
}

const probe = async (context: SecureContext): Promise<boolean | undefined> => {
  const { stream, tls } = nodeModules()
  const streams: Array<Duplex> = []
  const answer = new Promise<boolean>((resolve, reject) => {
    const keep = <A extends Duplex>(each: A): A => {
      streams.push(each)
      return each.on("error", reject).on("_tlsError", reject)
    }
    const endTo = (take: (bytes: Buffer) => void): Duplex => {
      const write = (chunk: Buffer, _: string, done: () => void): void => {
        take(Buffer.from(chunk))
        done()
      }
      return keep(new stream.Duplex({ read: () => {}, write }))
    }
    const reader = new MessageReader()
    const serverEnd = endTo((bytes) => {
      const request = reader.read(bytes).find(({ type }) => type === MessageType.certificateRequest)
      if (request !== undefined) resolve(namesAuthorities(request))
    })
    const usual = { minVersion: "TLSv1.2", maxVersion: "TLSv1.2", ciphers: "HIGH:!aNULL" } as const
    const SNICallback: SniCallback = (_, use) => use(null, context)
    keep(new tls.TLSSocket(serverEnd as never, { ...usual, isServer: true, requestCert: true, SNICallback }))
    keep(
      tls.connect({ ...usual, socket: endTo((bytes) => serverEnd.push(bytes)), servername: "probe.invalid" })
    )
  })
  const hasOwn = await answer.catch(() => undefined)
  for (const each of streams) each.destroy()
  return hasOwn
}

const probed = new WeakMap<object, Promise<boolean | undefined>>()

/**
 * Whether a context was given a `ca`. Without one it trusts every public authority, which must not pass for a choice.
 * No API tells, but a TLS 1.2 server names its authorities in the clear when it asks for a certificate. So this runs the
 * first half of such a handshake in memory, once for each context. It gives undefined if that fails.
 */
export const hasOwnAuthorities = (context: SecureContext): Promise<boolean | undefined> =>
  probed.get(context.context) ?? probed.set(context.context, probe(context)).get(context.context)!
