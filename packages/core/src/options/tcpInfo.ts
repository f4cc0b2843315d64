import * as Duration from "effect/Duration"
import { array, struct, uint32, uint64, uint8 } from "../abi/layout.js"
import type { Codec } from "../model/optionTypes.js"

// The kernel numbers these from 1.
const states = [
  "established",
  "synSent",
  "synReceived",
  "finWait1",
  "finWait2",
  "timeWait",
  "closed",
  "closeWait",
  "lastAck",
  "listen",
  "closing"
] as const
const congestionStates = ["open", "disorder", "windowReduced", "recovery", "loss"] as const

/** The kernel's view of a TCP connection. Windows and packet counts are in segments. What an older kernel lacks is 0. */
export interface TcpInfo {
  readonly state: (typeof states)[number]
  readonly congestionState: (typeof congestionStates)[number]
  /** The smoothed round-trip time. */
  readonly rtt: Duration.Duration
  readonly rttVariance: Duration.Duration
  readonly minRtt: Duration.Duration
  readonly retransmitTimeout: Duration.Duration
  readonly sinceDataSent: Duration.Duration
  readonly sinceDataReceived: Duration.Duration
  readonly sendMss: number
  readonly receiveMss: number
  readonly pathMtu: number
  readonly congestionWindow: number
  readonly slowStartThreshold: number
  /** On a listener, the connections that wait to be accepted. */
  readonly unacknowledged: number
  /** On a listener, the backlog. */
  readonly selectivelyAcknowledged: number
  readonly lost: number
  readonly totalRetransmits: number
  readonly segmentsSent: number
  readonly segmentsReceived: number
  readonly bytesNotSent: number
  readonly bytesSent: bigint
  readonly bytesAcknowledged: bigint
  readonly bytesReceived: bigint
  readonly bytesRetransmitted: bigint
  /** In bytes a second. */
  readonly pacingRate: bigint
  /** In bytes a second. */
  readonly deliveryRate: bigint
  /** Whether the SYN carried data that was taken: a fast open. */
  readonly usedFastOpen: boolean
}

// `struct tcp_info` of linux/tcp.h, as far as Linux 4.19 has it. It only ever grows at its end.
const layout = struct({
  state: uint8,
  congestionState: uint8,
  timers: array(uint8, 3),
  options: uint8,
  scales: array(uint8, 2),
  rto: uint32,
  ato: uint32,
  sendMss: uint32,
  receiveMss: uint32,
  unacknowledged: uint32,
  selectivelyAcknowledged: uint32,
  lost: uint32,
  inFlight: array(uint32, 2),
  lastDataSent: uint32,
  lastAckSent: uint32,
  lastDataReceived: uint32,
  lastAckReceived: uint32,
  pathMtu: uint32,
  receiveThreshold: uint32,
  rtt: uint32,
  rttVariance: uint32,
  slowStartThreshold: uint32,
  congestionWindow: uint32,
  tuning: array(uint32, 4),
  totalRetransmits: uint32,
  pacingRate: uint64,
  maxPacingRate: uint64,
  bytesAcknowledged: uint64,
  bytesReceived: uint64,
  segmentsSent: uint32,
  segmentsReceived: uint32,
  bytesNotSent: uint32,
  minRtt: uint32,
  dataSegments: array(uint32, 2),
  deliveryRate: uint64,
  limitedTimes: array(uint64, 3),
  delivered: array(uint32, 2),
  bytesSent: uint64,
  bytesRetransmitted: uint64
})

const synData = 32
const micros = (count: number): Duration.Duration => Duration.micros(BigInt(count))

export const tcpInfo: Codec<never, TcpInfo> = {
  size: layout.size,
  encode: layout.encode,
  decode: (bytes) => {
    const padded = new Uint8Array(layout.size)
    padded.set(bytes)
    const raw = layout.decode(padded)
    return {
      state: states[raw.state - 1] ?? "closed",
      congestionState: congestionStates[raw.congestionState] ?? "open",
      rtt: micros(raw.rtt),
      rttVariance: micros(raw.rttVariance),
      // All ones until there is a sample.
      minRtt: raw.minRtt === 0xffff_ffff ? Duration.infinity : micros(raw.minRtt),
      retransmitTimeout: micros(raw.rto),
      sinceDataSent: Duration.millis(raw.lastDataSent),
      sinceDataReceived: Duration.millis(raw.lastDataReceived),
      sendMss: raw.sendMss,
      receiveMss: raw.receiveMss,
      pathMtu: raw.pathMtu,
      congestionWindow: raw.congestionWindow,
      slowStartThreshold: raw.slowStartThreshold,
      unacknowledged: raw.unacknowledged,
      selectivelyAcknowledged: raw.selectivelyAcknowledged,
      lost: raw.lost,
      totalRetransmits: raw.totalRetransmits,
      segmentsSent: raw.segmentsSent,
      segmentsReceived: raw.segmentsReceived,
      bytesNotSent: raw.bytesNotSent,
      bytesSent: raw.bytesSent,
      bytesAcknowledged: raw.bytesAcknowledged,
      bytesReceived: raw.bytesReceived,
      bytesRetransmitted: raw.bytesRetransmitted,
      pacingRate: raw.pacingRate,
      deliveryRate: raw.deliveryRate,
      usedFastOpen: (raw.options & synData) !== 0
    }
  }
}
