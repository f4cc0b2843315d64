// What a failed run leaves for its reader, beside the message.
import { captures } from "../model/captures.js"
import { pcapOf } from "../record/pcap.js"
import type { World } from "../world/World.js"
import { diagramOf } from "./diagram.js"

/** The fields of a `SimulationError`. Its capture has the packets so far, and is made when first asked for. */
export const evidenceOf = ({ chronicle }: World): { trace: ReadonlyArray<string>; diagram: string } => {
  const { capture, journal, trace } = chronicle
  const { packets } = capture
  let file: Uint8Array | undefined
  captures.set(trace, () => (file ??= pcapOf(packets)))
  return { trace, diagram: diagramOf(journal) }
}
