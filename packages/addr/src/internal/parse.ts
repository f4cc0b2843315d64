import type { Addr, Ip, IpSocket } from "../types.js"
import { readIp, readIpSocket } from "./ipText.js"
import { invalid, type Outcome } from "./outcome.js"

export const maxTextLength = 512

export const parser =
  <A extends object>(read: (text: string) => A | string) =>
  (text: unknown): Outcome<A> => {
    if (typeof text !== "string") return invalid(text, "it is not a string")
    if (text.length > maxTextLength) return invalid(text, `it is longer than ${maxTextLength} characters`)
    const value = read(text)
    return typeof value === "string" ? invalid(text, value) : value
  }

export const parseIp: (text: unknown) => Outcome<Ip> = parser(readIp)
export const parseIpSocket: (text: unknown) => Outcome<IpSocket> = parser(readIpSocket)
export const parseAddr: (text: unknown) => Outcome<Addr> = parseIpSocket
