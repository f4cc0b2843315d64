// Puts one entry of a story into words.
import { excerpt } from "../model/preview.js"
import {
  type Delivery,
  type End,
  type Entry,
  Message,
  type Moment,
  type Path,
  type Remark
} from "./entries.js"

const seconds = (millis: number): string => `${(Math.floor(millis) / 1000).toFixed(3)}s`

/** What goes before a line. */
export const stampOf = (time: number | undefined): string => (time === undefined ? "" : `[${seconds(time)}] `)

export const when = ({ time }: Moment): string => (time === undefined ? "" : ` at ${seconds(time)}`)

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`

const endText = ({ host, name }: End): string => `${host}:${name}`

export const pathText = ({ from, to }: Path): string => `${endText(from)} → ${endText(to)}`

export const remarkText = ({ text }: Remark): string => (typeof text === "string" ? text : text())

export const contentOf = ({ head, length, passedSockets }: Message): string =>
  `${counted(length, "byte")} ${excerpt(head, length)}` +
  (passedSockets > 0 ? ` with ${counted(passedSockets, "socket")}` : "")

const obstacles = {
  cut: "held up by a partition",
  down: "held up by a crash",
  held: "held by the program",
  reordered: "reordered by the plan"
}

/** Says nothing of a message that was read whole as soon as it arrived. */
const readingOf = (delivery: Delivery, isBrief: boolean): string | undefined => {
  const { arrivals, arrivedBytes, hadShortRead, message, readAt, readBytes, reads } = delivery
  if (readAt === undefined) {
    if (readBytes === 0) return arrivedBytes > 0 ? "not read" : undefined
    return `only ${counted(readBytes, "byte")} read${hadShortRead ? " (a short read)" : ""}`
  }
  const cause = hadShortRead ? "short reads" : message.hadShortWrite ? "short writes" : undefined
  const pieces = !isBrief && cause !== undefined && reads > 1 ? ` in ${reads} pieces (${cause})` : ""
  const later = when(readAt) === when(arrivals[0] ?? readAt) ? "" : when(readAt)
  return pieces + later === "" ? undefined : `read${pieces}${later}`
}

/** What became of a message, in the order in which it happened. */
export const fateOf = (delivery: Delivery, isBrief: boolean = false): string => {
  const { arrivals, arrivedBytes, loss, message, obstacle } = delivery
  const { hadShortWrite, kind, length, written } = message
  const steps: Array<string | undefined> = []
  if (written < length)
    steps.push(`only ${counted(written, "byte")} written${hadShortWrite ? " (a short write)" : ""}`)
  if (obstacle !== undefined) steps.push(obstacles[obstacle])
  if (arrivals.length > 0) {
    steps.push(`arrived${when(arrivals[0]!)}`)
    if (kind === "datagram" && arrivals.length > 1) steps.push(`duplicated${when(arrivals[1]!)}`)
  } else {
    if (arrivedBytes > 0) steps.push(`${counted(arrivedBytes, "byte")} arrived`)
    if (loss !== undefined) steps.push(`${arrivedBytes > 0 ? "the rest " : ""}lost ${loss.reason}`)
    else if (arrivedBytes === 0) steps.push(obstacle === undefined ? "in flight" : "not arrived")
  }
  steps.push(readingOf(delivery, isBrief))
  return steps.filter((step) => step !== undefined).join(", ")
}

const fatesOf = ({ deliveries, path }: Message, isBrief: boolean): string =>
  deliveries
    .filter(({ isIgnored }) => !isIgnored)
    .map((each) => (each.host === path.to.host ? "" : `to ${each.host} `) + fateOf(each, isBrief))
    .join("; ") || "no host took it"

const messageText = (message: Message, isBrief: boolean): string => {
  const { deliveries, kind, outcome } = message
  const fates = fatesOf(message, isBrief)
  if (kind === "write") return `${contentOf(message)}: ${fates}`
  if (kind === "datagram") return `datagram of ${contentOf(message)}: ${fates}`
  if (kind !== "connect") return `${kind}s: ${fates}`
  const obstacle = deliveries[0]?.obstacle
  if (outcome === undefined) return `connects: ${deliveries.length > 0 ? `${fates}, ` : ""}no answer`
  return `connects: ${obstacle === undefined ? "" : `${obstacles[obstacle]}, `}${outcome.text}${when(outcome.at)}`
}

/** Without its time. A brief line does not say into how many pieces faults cut a message that was read whole. */
export const textOf = (entry: Entry, isBrief: boolean): string =>
  entry instanceof Message ? `${pathText(entry.path)} ${messageText(entry, isBrief)}` : remarkText(entry)
