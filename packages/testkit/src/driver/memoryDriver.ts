// The Driver of one process of the in-memory network.
import { Addr } from "@sockstate/addr"
import { decode } from "@sockstate/addr/siblings"
import { intOf } from "@sockstate/core/siblings"
import { type Driver, maxAddressBytes, Plan, Report, type Result } from "@sockstate/native"
import { Buffer } from "node:buffer"
import { readSync } from "node:fs"
import { isAboutGroups } from "../ip/Groups.js"
import { TcpSock } from "../ip/TcpSock.js"
import { UdpSock } from "../ip/UdpSock.js"
import {
  type Code,
  Errno,
  knownConstants,
  linux,
  optionName,
  type OptionName,
  Unmodelled
} from "../model/linux.js"
import { LazyPreview } from "../model/preview.js"
import { getOption, setOption } from "../sockets/options.js"
import type { Process } from "../sockets/Process.js"
import type { Sock } from "../sockets/Sock.js"
import { UnixConnection } from "../unix/UnixConnection.js"
import { UnixDatagram } from "../unix/UnixDatagram.js"
import { filesOf } from "../unix/unixNames.js"
import { collectGarbage, type UnixSock } from "../unix/UnixSock.js"
import { interfaces } from "../world/Machine.js"
import { Syscaller } from "./Syscaller.js"
import { type Landing, receive, send, writeAddress } from "./transfers.js"

const none = new Uint8Array(0)

/** Undefined for no address, and for `AF_UNSPEC`. */
const addressOf = (bytes: Uint8Array): Addr.Addr | undefined => {
  const address = bytes.some((byte) => byte !== 0) ? decode(bytes) : undefined
  return Addr.isAddr(address) ? address : undefined
}

const makeSock = (process: Process, domain: number, type: number, protocol: number): Sock => {
  const family = domain === linux.AF_INET ? "ipv4" : domain === linux.AF_INET6 ? "ipv6" : undefined
  const is = (kind: number, usual: number): boolean => type === kind && (protocol === 0 || protocol === usual)
  if (family !== undefined && is(linux.SOCK_STREAM, linux.IPPROTO_TCP)) return new TcpSock(process, family)
  if (family !== undefined && is(linux.SOCK_DGRAM, linux.IPPROTO_UDP)) return new UdpSock(process, family)
  if (domain === linux.AF_UNIX && is(linux.SOCK_DGRAM, 0)) return new UnixDatagram(process)
  if (domain === linux.AF_UNIX && is(linux.SOCK_STREAM, 0)) return new UnixConnection(process, "stream")
  if (domain === linux.AF_UNIX && is(linux.SOCK_SEQPACKET, 0)) return new UnixConnection(process, "seqpacket")
  throw new Unmodelled(`sockets of domain ${domain}, type ${type} and protocol ${protocol}`)
}

const readFile = (file: number, position: number, length: number): Uint8Array => {
  const bytes = new Uint8Array(length)
  try {
    return bytes.subarray(0, readSync(file, bytes, 0, length, position))
  } catch (error) {
    throw new Errno((error as { code: Code }).code)
  }
}

/** sendmmsg(2) and recvmmsg(2) give the count of messages, or the error of the first. */
const batch = (count: number, one: (index: number) => Result, isWorthTrying: () => boolean): Result => {
  for (let index = 0; index < count; index++) {
    const result = index === 0 || isWorthTrying() ? one(index) : -1
    if (result < 0) return index === 0 ? result : index
  }
  return count
}

export const memoryDriver = (process: Process): Driver => {
  const { identity, machine, world } = process
  const calls = new Syscaller(process)
  const unusedReport = new Int32Array(Report.size)

  const nameOf = (level: number, option: number): OptionName =>
    optionName(level, option) ?? calls.unmodelled(`option ${option} of level ${level}`)

  const sending = (
    fd: number,
    data: Uint8Array,
    flags: number,
    address: Uint8Array,
    control: Uint8Array
  ): Result => {
    const to = addressOf(address)
    const details = [new LazyPreview(data, true), to, control.length > 0 ? "with control data" : undefined]
    return calls.send(fd, data, to, details, (sock) => send(process, sock, data, flags, to, control))
  }

  const receiving = (fd: number, flags: number, landing: Landing): Result =>
    calls.on("recv", fd, flags & linux.MSG_PEEK ? ["peek"] : [], (sock) => {
      const data = receive(process, sock, flags, landing)
      return [data.length, new LazyPreview(data)]
    })

  const isQuiet = (fd: number, event: number): boolean =>
    ((process.find(fd)?.poll() ?? 0) & (event | linux.POLLERR)) === event

  return {
    constants: new Proxy(knownConstants, {
      get: (known, name) =>
        typeof name === "string" && /^[A-Z]/.test(name) ? (known[name] ?? calls.unmodelled(name)) : undefined
    }),
    system: "the in-memory network",
    files: filesOf(machine),
    identity: () => identity,

    socket: (domain, type, protocol) =>
      calls.make("socket()", () => {
        process.assertRoom()
        const sock = makeSock(process, domain, type, protocol)
        return [process.install(sock), `(${sock.family} ${sock.kind})`]
      }),
    socketpair: (domain, type, protocol, into) =>
      calls.make("socketpair()", () => {
        process.assertRoom(2)
        const pair = [0, 1].map(() => makeSock(process, domain, type, protocol) as UnixSock)
        pair[0]!.pairWith(pair[1]!, identity, identity)
        into.set(pair.map((sock) => process.install(sock)))
        return [0, `(${pair[0]!.kind}: ${into.join(" and ")})`]
      }),
    bind: (fd, bytes) => {
      const address = addressOf(bytes)!
      return calls.on("bind", fd, [address], (sock) => {
        sock.bind(address, process)
        return [0, `(${sock.localAddress()})`]
      })
    },
    listen: (fd, backlog) =>
      calls.on("listen", fd, [backlog], (sock) => {
        sock.listen(backlog, process)
        const address = sock.localAddress()
        world.chronicle.journal.remark("call", [machine.name], () => `${process.name} listens on ${address}`)
      }),
    connect: (fd, bytes) => {
      const address = addressOf(bytes)
      return calls.on("connect", fd, [address ?? "nothing"], (sock) => sock.connect(address, process))
    },
    accept: (fd, address, report) =>
      calls.on("accept", fd, [], (listener) => {
        process.assertRoom()
        const sock = listener.accept()
        report[Report.addressLength] = writeAddress(sock.peerAddress(), address)
        return [process.install(sock), `(from ${sock.peerAddress()})`]
      }),
    shutdown: (fd, how) =>
      calls.on("shutdown", fd, [["read", "write", "both"][how]], (sock) =>
        sock.shutdown(how !== linux.SHUT_WR, how !== linux.SHUT_RD)
      ),
    dup: (fd) =>
      calls.on("dup", fd, [], (sock) => {
        process.assertRoom()
        return process.install(sock)
      }),
    adopt: (fd) =>
      calls.plain(
        () => process.adopt(fd),
        () => `adopt(${fd})`
      ),
    release: (fd) =>
      calls.plain(
        () => process.release(fd),
        () => `release(${fd})`
      ),
    fchmod: (fd, mode) => calls.plain(() => void (process.sockAt(fd).mode = mode)),
    setBlocking: () => 0,
    close: (fd) => {
      const result = calls.on("close", fd, [], () => {})
      // Linux frees the descriptor even when close(2) fails.
      calls.plain(() => {
        process.close(fd)
        collectGarbage(process.world)
      })
      return result
    },
    closeLingering: () => -knownConstants.EINVAL,
    poll: (fd, events) =>
      events & linux.POLLPRI
        ? calls.unmodelled("out-of-band data")
        : calls.plain(() => process.sockAt(fd).poll() & (events | linux.POLLERR | linux.POLLHUP)),

    getsockname: (fd, into) => calls.plain(() => writeAddress(process.sockAt(fd).localAddress(), into)),
    getpeername: (fd, into) =>
      calls.plain(() => writeAddress(process.sockAt(fd).peerAddress(), into) || -knownConstants.ENOTCONN),
    getsockopt: (fd, level, option, into) => {
      const name = nameOf(level, option)
      return calls.on("getsockopt", fd, [name], (sock) => getOption(sock, name, into))
    },
    setsockopt: (fd, level, option, value) => {
      const name = nameOf(level, option)
      return calls.on(
        "setsockopt",
        fd,
        [name, value.length === 4 ? intOf(value) : new LazyPreview(value)],
        (sock) =>
          isAboutGroups(name) && sock instanceof UdpSock
            ? sock.groups.change(name, value)
            : setOption(sock, name, value)
      )
    },

    send: (fd, bytes, offset, length, flags) =>
      sending(fd, bytes.subarray(offset, offset + length), flags, none, none),
    sendto: (fd, bytes, flags, address) => sending(fd, bytes, flags, address, none),
    sendmsg: (fd, parts, flags, address, control) =>
      sending(fd, Buffer.concat(parts), flags, address, control),
    sendmmsg: (fd, parts, plan, rows, extras, flags) => {
      let used = 0
      const sendRow = (index: number): Result => {
        const row = plan.subarray(index * Plan.size)
        const extra = (offset: number, length: number): Uint8Array =>
          extras.subarray(row[offset], row[offset]! + row[length]!)
        const data = Buffer.concat(parts.slice(used, (used += row[Plan.parts]!)))
        return sending(
          fd,
          data,
          flags,
          extra(Plan.addressOffset, Plan.addressLength),
          extra(Plan.controlOffset, Plan.controlLength)
        )
      }
      return batch(rows, sendRow, () => isQuiet(fd, linux.POLLOUT))
    },
    sendfile: (fd, file, position, length) =>
      calls.on("send", fd, [`file ${file}`], (sock) =>
        send(process, sock, readFile(file, position, length), 0, undefined, none)
      ),

    recv: (fd, into, offset, length, flags) =>
      receiving(fd, flags, {
        parts: [into.subarray(offset, offset + length)],
        address: none,
        control: none,
        report: unusedReport
      }),
    recvfrom: (fd, into, length, flags, address, report) =>
      receiving(fd, flags, { parts: [into.subarray(0, length)], address, control: none, report }),
    recvmsg: (fd, parts, flags, address, control, report) =>
      receiving(fd, flags, { parts, address, control, report }),
    recvmmsg: (fd, slots, data, dataSlot, addresses, control, controlSlot, reports) => {
      const receiveSlot = (index: number): Result => {
        const slot = (bytes: Uint8Array, size: number): Uint8Array =>
          bytes.subarray(index * size, (index + 1) * size)
        const report = reports.subarray(index * (Report.size + 1))
        const landing = {
          parts: [slot(data, dataSlot)],
          address: slot(addresses, maxAddressBytes),
          control: slot(control, controlSlot),
          report
        }
        return (report[Report.size] = receiving(fd, 0, landing))
      }
      return batch(slots, receiveSlot, () => isQuiet(fd, linux.POLLIN))
    },

    // Every descriptor here is a socket.
    read: (fd, into, isAt) =>
      isAt
        ? -knownConstants["ESPIPE"]!
        : receiving(fd, 0, { parts: [into], address: none, control: none, report: unusedReport }),
    write: (fd, bytes, isAt) => (isAt ? -knownConstants["ESPIPE"]! : sending(fd, bytes, 0, none, none)),

    sockatmark: () => 0,
    unacknowledged: (fd) => calls.plain(() => process.sockAt(fd).unacknowledged()),
    interfaceIndex: (name) =>
      interfaces.indexOf(Buffer.from(name).toString()) + 1 || -knownConstants["ENODEV"]!,

    watch: (fd, _interest, watcher) => calls.plain(() => process.watch(fd, watcher)),
    hold: () => {},
    defer: (callback) => process.life.soon(callback),
    after: (_millis, callback) => world.whenStirred(() => process.life.run(callback))
  }
}
