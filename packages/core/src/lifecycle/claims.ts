import type { Endpoint } from "../engine/Endpoint.js"
import { families, kinds, states } from "../model/allowed.js"
import { oneOf } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import type { Family, Kind, State } from "../model/types.js"

/** Throws unless a socket is what it was claimed to be. */
export const verifyClaim = ({ family, kind, state }: Endpoint, claim: Claim): void => {
  const claimed = [
    oneOf("state", claim?.state, states),
    oneOf("kind", claim?.kind, kinds),
    oneOf("family", claim?.family, families)
  ]
  const explanation = `it is a Socket<${state}, ${kind}, ${family}>, not a Socket<${claimed.join(", ")}>`
  if (family !== claim.family) throw refuse("WrongFamily", explanation)
  if (kind !== claim.kind) throw refuse("WrongKind", explanation)
  if (state !== claim.state) throw refuse("WrongState", explanation)
}

/** What a descriptor is said to be. */
export interface Claim<S extends State = State, K extends Kind = Kind, F extends Family = Family> {
  readonly state: S
  readonly kind: K
  readonly family: F
}
