// The packets of MQTT 3.1.1 that a client needs for delivery at most once (QoS 0) and at least once (QoS 1).
import { Codec } from "sockstate"

export interface Publish {
  readonly type: "publish"
  readonly topic: string
  readonly payload: Uint8Array
  /** Present for QoS 1. */
  readonly id?: number
}

export type Outgoing =
  | Publish
  | { readonly type: "connect"; readonly clientId: string; readonly keepAliveSeconds: number }
  | { readonly type: "subscribe"; readonly id: number; readonly filter: string }
  | { readonly type: "puback"; readonly id: number }
  | { readonly type: "ping" | "disconnect" }

export type Incoming =
  | Publish
  | { readonly type: "connack"; readonly code: number }
  | { readonly type: "suback"; readonly id: number; readonly code: number }
  | { readonly type: "puback"; readonly id: number }
  | { readonly type: "pong" }

const u16 = (value: number) => Uint8Array.of(value >> 8, value)
const string = (text: string) => Buffer.concat([u16(Buffer.byteLength(text)), Buffer.from(text)])
const varint = (value: number): Array<number> =>
  value < 128 ? [value] : [value | 128, ...varint(value >> 7)]

const packet = (header: number, ...parts: Array<Uint8Array>) => {
  const body = Buffer.concat(parts)
  return [Uint8Array.of(header, ...varint(body.length)), body]
}

const encode = (out: Outgoing) => {
  switch (out.type) {
    case "connect":
      // Protocol level 4, with a clean session.
      return packet(
        0x10,
        string("MQTT"),
        Uint8Array.of(4, 0x02),
        u16(out.keepAliveSeconds),
        string(out.clientId)
      )
    case "publish":
      return out.id === undefined
        ? packet(0x30, string(out.topic), out.payload)
        : packet(0x32, string(out.topic), u16(out.id), out.payload)
    case "puback":
      return packet(0x40, u16(out.id))
    case "subscribe":
      return packet(0x82, u16(out.id), string(out.filter), Uint8Array.of(1))
    case "ping":
      return packet(0xc0)
    case "disconnect":
      return packet(0xe0)
  }
}

function* decode(read: Codec.Reader): Codec.Reading<Incoming> {
  const header = yield* read.uint("u8")
  const body = Buffer.from(yield* read.bytes(yield* read.uint("varint")))
  switch (header >> 4) {
    case 2:
      return { type: "connack", code: body.readUInt8(1) }
    case 3: {
      const end = 2 + body.readUInt16BE(0)
      const topic = body.toString("utf8", 2, end)
      return header & 0x06
        ? { type: "publish", topic, id: body.readUInt16BE(end), payload: body.subarray(end + 2) }
        : { type: "publish", topic, payload: body.subarray(end) }
    }
    case 4:
      return { type: "puback", id: body.readUInt16BE(0) }
    case 9:
      return { type: "suback", id: body.readUInt16BE(0), code: body.readUInt8(2) }
    case 13:
      return { type: "pong" }
    default:
      throw new Error(`a client expects no packet of type ${header >> 4}`)
  }
}

export const mqtt = Codec.make({ decode, encode })
