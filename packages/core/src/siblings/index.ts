// All that the other workspaces may use beyond the public API. Users cannot import it.
export { addressLanding, fromSockaddr } from "../abi/address.js"
export { type ControlMessage, decodeControl, encodeControl, lengthOf, spaceOf } from "../abi/control.js"
export { uint64 } from "../abi/layout.js"
export { intBytes, intOf } from "../abi/scalars.js"
export {
  group_source_req,
  in6_pktinfo,
  in_pktinfo,
  ip_mreq_source,
  ip_mreqn,
  ipv6_mreq,
  linger,
  timespec,
  ucred
} from "../abi/structs.js"
export { ByteQueue } from "../buffers/ByteQueue.js"
export { spread, totalLength } from "../buffers/Gather.js"
export { decodePieces } from "../codec/PieceDecoder.js"
export { Flaw, flawOf } from "../codec/Flaw.js"
export { type Format, formatOf } from "../codec/Format.js"
export {
  callback,
  type DurationInput,
  type Fork,
  defectsOf,
  forkDetached,
  forker,
  isEffect4,
  isInterruptedOnly,
  layerOfContext,
  type Running,
  serviceKey,
  signalInterrupt
} from "../effect/compat.js"
export { firstOf } from "../effect/race.js"
export { Handle } from "../engine/Handle.js"
export { Kernel, KernelKey, nativeKernel } from "../engine/Kernel.js"
export { examine } from "../lifecycle/examine.js"
export { anyDuration, flag, invalidArgument, oneOf, payload, wholeNumber } from "../model/arguments.js"
export { Fault } from "../model/Fault.js"
export { phantom, type TypeId } from "../model/phantom.js"
export { anyIp } from "../names/interfaces.js"
export { ResolverKey } from "../names/resolver.js"
export { OptionEntry } from "../options/OptionEntry.js"
export type { Values } from "../options/values.js"
export type { IfUndefined, Watched } from "../model/inference.js"
