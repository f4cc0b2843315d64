// The cluster retries a failed dial for ever and ignores a server that stops, so options are checked before it starts.
import * as Effect from "effect/Effect"
import { flag, invalidArgument, maxInt, oneOf, wholeNumber } from "../model/arguments.js"
import { catchFault, Fault, refuse } from "../model/Fault.js"
import { isSetup } from "../Setup.js"
import { policyOf } from "../setup/dial.js"
import { configure } from "../setup/oneStep.js"
import { connectOptionNames, optionNames, settingsOf } from "../setup/tcp.js"
import * as Tcp from "../Tcp.js"
import { clientRole } from "../tls/client.js"
import { checkRole } from "../tls/handshake.js"
import { optionsFor, record } from "../tls/options.js"
import type { AnyOptions } from "./clusterTypes.js"

const known = {
  options: [
    "clientOnly",
    "connect",
    "listen",
    "runnerHealth",
    "runnerHealthK8s",
    "serialization",
    "serializationMaxBufferSize",
    "shardingConfig",
    "storage",
    "tls"
  ],
  listen: [...optionNames, "backlog", "maxConnections", "onError", "reuseAddress", "reusePort"],
  connect: connectOptionNames,
  tls: [
    "ca",
    "cert",
    "closeTimeout",
    "handshakeTimeout",
    "key",
    "keylog",
    "node",
    "passphrase",
    "pfx",
    "servername"
  ]
}

/** Passed over in silence, a `tls` that is misspelled or misplaced would leave the cluster open to anyone. */
const checkNames = (group: keyof typeof known, given: unknown): void => {
  for (const [name, value] of Object.entries(given === undefined ? {} : record(group, given))) {
    if (value !== undefined && !known[group].includes(name))
      throw refuse("InvalidArgument", `${group} has no ${name}, only ${known[group].join(", ")}`)
  }
}

const checkValues = (options: AnyOptions, binaryFormat: string): void => {
  checkNames("options", options)
  for (const group of ["listen", "connect", "tls"] as const) checkNames(group, options[group])
  const { connect = {}, listen = {}, serializationMaxBufferSize: size = "unbounded", tls } = options
  flag("clientOnly", options.clientOnly ?? false)
  oneOf("storage", options.storage ?? "sql", ["sql", "local", "byo"])
  oneOf("runnerHealth", options.runnerHealth ?? "ping", ["ping", "k8s"])
  oneOf("serialization", options.serialization ?? binaryFormat, [binaryFormat, "ndjson"])
  if (size !== "unbounded" && !(typeof size === "number" && size > 0))
    throw invalidArgument("serializationMaxBufferSize", 'a number above 0 or "unbounded"', size)
  record("shardingConfig", options.shardingConfig ?? {})
  record("runnerHealthK8s", options.runnerHealthK8s ?? {})
  policyOf(connect)
  flag("onlyV6", connect.onlyV6 ?? false)
  if (connect.setup !== undefined && !isSetup(connect.setup))
    throw invalidArgument("setup", "a Setup", connect.setup)
  const { maxConnections = Infinity, onError } = listen
  if (maxConnections !== Infinity) wholeNumber("maxConnections", maxConnections, 1, maxInt)
  if (onError !== undefined && typeof onError !== "function")
    throw invalidArgument("onError", "a function", onError)
  if (tls !== undefined && !(tls.ca && (("pfx" in tls && tls.pfx) || ("key" in tls && tls.key && tls.cert))))
    throw refuse("InvalidArgument", "tls needs key, cert and ca, since each end checks the other")
}

/** Only a socket can say which values it takes. */
const checkSettings = ({ keepAlive, noDelay }: Tcp.Options): Effect.Effect<unknown, Error> =>
  keepAlive === undefined && noDelay === undefined
    ? Effect.void
    : Effect.scoped(
        Effect.flatMap(Tcp.socket("ipv4"), (socket) =>
          configure(socket, {}, ...settingsOf({ keepAlive, noDelay }))
        )
      )

const checkKeys = (tls: AnyOptions["tls"]): Effect.Effect<unknown, Error> =>
  tls === undefined ? Effect.void : checkRole(() => clientRole(optionsFor("client", tls)))

/** Fails with a sentence about the first option that is wrong. What `Tcp.listen` takes is left to it. */
export const checkCluster = <Given extends AnyOptions, E>(
  options: Given,
  binaryFormat: string,
  invalid: (message: string) => E
): Effect.Effect<Given, E> =>
  catchFault(() => checkValues(options, binaryFormat)).pipe(
    Effect.flatMap(() => Effect.andThen(checkSettings(options.connect ?? {}), checkKeys(options.tls))),
    Effect.mapError((error) =>
      error instanceof Fault ? (error.why as readonly [string, string])[1] : error.message
    ),
    Effect.mapBoth({ onFailure: (text) => invalid(`layerClusterSocket: ${text}`), onSuccess: () => options })
  )
