// Whether a call of the library would accept the handles that it is given.
import { type Row, table } from "@sockstate/core/table"
import { closingOf, reportEscapes, whyRetired, whyRetiredItself } from "../model/retirements.js"
import type { AbstractState, Applied, Handle, Retirement } from "../model/types.js"
import { contentsOf } from "../model/values.js"

export const rows = new Map<string, Row>(Object.entries(table))

/** The calls on a Framed that can succeed when its connection is retired. */
const sparesConnection = new Set(["Framed.detach", "Framed.flush", "Framed.withCodec"])

/** The calls that tell how a client ended, and so are meant for one that has. */
const observesEnd = new Set(["Client.closed", "Client.pushes"])

const takesFrames = new Set([
  "Client.make",
  "Framed.body",
  "Framed.next",
  "Framed.recv",
  "Framed.recvMany",
  "Framed.recvStream"
])

/** The open client that is the only reader of a Framed, as a retirement that leaves it usable for the rest. */
const readerOf = (handle: Handle, state: AbstractState): Retirement | undefined => {
  const client = state.clients?.find((each) => each.handle.over === handle && !closingOf(each.handle, state))
  return client && { ...client, handle, leaves: "usable" }
}

const whyRefused = (name: string, handle: Handle, state: AbstractState): Retirement | undefined => {
  if (observesEnd.has(name)) return undefined
  if (sparesConnection.has(name)) return whyRetiredItself(handle, state)
  return (
    whyRetired(handle, state, rows.get(name)?.forgives) ??
    (takesFrames.has(name) ? readerOf(handle, state) : undefined)
  )
}

/** Reports the retired handles among a call's arguments, and says whether there were none. */
export const admits = ({ args, name, site }: Applied, state: AbstractState): boolean =>
  args
    .flatMap((arg) => contentsOf(arg, false))
    .map((value) => {
      const { at = site, handle, isPiped = false } = value
      const retirement = whyRefused(name, handle, state)
      if (retirement === undefined) return true
      reportEscapes(value, state)
      state.search.reportMisuse({ node: at, handle, isPiped, retirement, state })
      return false
    })
    .every(Boolean)
