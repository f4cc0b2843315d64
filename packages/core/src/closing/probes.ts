// What a closer asks of the kernel. None of these throws, since nothing may keep a socket from closing.
import type { Result } from "@sockstate/native"
import * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import { noBytes, report } from "../abi/address.js"
import { landingBuffer, landingSize } from "../buffers/landing.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { end, receivePacket } from "../message/packetEnds.js"
import { orElse } from "../model/Fault.js"
import { lingering } from "../options/lingering.js"

/** Throws one piece of input away. It gives the count, {@link end}, or a negated errno. */
export const discardSome = (descriptor: Descriptor): Result => {
  const { endpoint, fd, kernel } = descriptor
  if (endpoint.inputEnded) return end
  if (kernel.driver.poll(fd, kernel.driver.constants.POLLIN) === 0) return kernel.again
  const receive = (): Result => kernel.driver.recvfrom(fd, landingBuffer(), landingSize, 0, noBytes, report)
  const count =
    endpoint.kind === "stream"
      ? receive() || end
      : orElse(end, () => receivePacket(descriptor, receive, Number))
  if (count > 0) kernel.budget.chargeBytes(count)
  return count
}

/** Whether the peer has all that the kernel took, a FIN aside. What a Unix socket wrote is in its peer's queue at once. */
export const isAcknowledged = (descriptor: Descriptor): boolean =>
  !descriptor.endpoint.isIp || descriptor.unacknowledged <= Number(descriptor.endpoint.writeShut)

/** Whether `SO_LINGER` is zero. That asks for a reset, which a FIN ahead of it would hide. */
export const resetsOnClose = (descriptor: Descriptor): boolean =>
  descriptor.endpoint.isIp && orElse(false, () => Option.exists(lingering.get(descriptor), Duration.isZero))

/** A Unix socket has no reset. */
export const resetOnClose = (descriptor: Descriptor): void =>
  orElse(undefined, () => void (descriptor.endpoint.isIp && lingering.set(descriptor, 0)))
