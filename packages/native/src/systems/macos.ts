import { chmodSync, lstatSync } from "node:fs"
import { type Calls, tryLater } from "../model/Addon.js"
import { Report, type Result } from "../model/Driver.js"
import { noBytes, throughMessages, withAddresses } from "../plain/addresses.js"
import { intBytes, withTwins } from "../plain/options.js"
import {
  bsdAddresses,
  bsdControl,
  type Control,
  fitControl,
  linuxControl,
  readControl,
  writeControl
} from "./bsd.js"
import { withDatagrams } from "./macosDatagrams.js"
import { withOptions } from "./macosOptions.js"
import { Sockets } from "./macosSockets.js"
import { withStreams } from "./macosStreams.js"
import type { System } from "./System.js"

/** XNU takes a message of no buffers for one that is too large. */
const atLeastOne = (parts: ReadonlyArray<Uint8Array>): ReadonlyArray<Uint8Array> =>
  parts.length > 0 ? parts : [noBytes]

/** Control data in Linux's layout, and with Linux's rules for descriptors that do not fit. */
const withControl = (calls: Calls, sockets: Sockets): Calls => {
  const { c } = sockets
  // Room for all that can come, since macOS leaves the descriptors open that it has no room to tell of.
  const landing = new Uint8Array(8192)
  const isRights = ({ level, type }: Control): boolean =>
    level === c["SOL_SOCKET"] && type === c["SCM_RIGHTS"]

  // What the option asked for comes under the option's number, and as one byte.
  const renamed = (message: Control): Control =>
    message.level !== c["IPPROTO_IP"]
      ? message
      : message.type === c["IP_RECVTTL"]
        ? { ...message, type: c["IP_TTL"]!, data: intBytes(message.data[0]!) }
        : message.type === c["IP_RECVTOS"]
          ? { ...message, type: c["IP_TOS"]! }
          : message

  const discard = (fd: number): void => {
    sockets.set(fd, "SOL_SOCKET", "SO_LINGER", new Uint8Array(8))
    calls.close(fd)
  }

  const recvmsg: Calls["recvmsg"] = (fd, parts, flags, address, control, report) => {
    const count = calls.recvmsg(fd, atLeastOne(parts), flags, address, landing, report)
    // No descriptor was left for one that came.
    if (count === -c["EMSGSIZE"]!) return -c["EMFILE"]!
    if (count < 0 || report[Report.controlLength] === 0) return count
    const all = readControl(bsdControl, landing.subarray(0, report[Report.controlLength])).map(renamed)
    // A peek installs no descriptor.
    const real = flags & c["MSG_PEEK"]! ? all.filter((message) => !isRights(message)) : all
    const { bytes, isCut, surplus } = fitControl(real, control.length, isRights)
    surplus.forEach(discard)
    control.set(bytes)
    report[Report.controlLength] = bytes.length
    if (isCut || real.length < all.length) report[Report.flags]! |= c["MSG_CTRUNC"]!
    return count
  }

  // It says so while the peer is being torn down.
  const sent = (result: Result): Result => (result === -c["EPROTOTYPE"]! ? -c["ECONNRESET"]! : result)

  const report = new Int32Array(Report.size)
  return {
    ...calls,
    recvmsg,
    // A socket has no mode until it has a file.
    fchmod: () => 0,
    recv: (fd, into, offset, length, flags) =>
      offset + length > into.byteLength
        ? -c["EFAULT"]!
        : recvmsg(fd, [into.subarray(offset, offset + length)], flags, noBytes, noBytes, report),
    send: (fd, bytes, offset, length, flags) => sent(calls.send(fd, bytes, offset, length, flags)),
    sendmsg: (fd, parts, flags, address, control) => {
      const messages = readControl(linuxControl, control)
      // It would be ignored.
      if (messages.some(({ level, type }) => level === c["IPPROTO_IP"] && type === c["IP_TTL"]))
        return -c["EOPNOTSUPP"]!
      const result = calls.sendmsg(fd, atLeastOne(parts), flags, address, writeControl(bsdControl, messages))
      // A stream says so while it has less room than the control data takes.
      return result === -c["EMSGSIZE"]! && messages.length > 0 && sockets.isStream(fd)
        ? tryLater
        : sent(result)
    }
  }
}

export const macos: System = {
  name: "macOS",
  hasDescriptors: true,
  adapt: (addon) => {
    const sockets = new Sockets(addon)
    // Up to the addresses, each of these sees XNU's own layouts.
    const layers = [withDatagrams, withStreams, withControl, withOptions]
    const native = layers.reduce((calls, layer) => layer(calls, sockets), {
      ...addon,
      ...sockets.tracking
    } as Calls)
    return throughMessages(withTwins(withAddresses(native, bsdAddresses)))
  },
  // A socket's file cannot be opened here, so the look and the change are two steps.
  chmod: (path, mode, isIt) => {
    if (!isIt(lstatSync(path, { bigint: true }))) return false
    chmodSync(path, mode)
    return true
  }
}
