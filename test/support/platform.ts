// Runs before every test file. A test that needs what this system or runtime lacks is skipped, with that reason.
import { host, nativeDriver } from "@sockstate/native"
import { beforeEach } from "vitest"

const isLinux = host.system === "Linux"
export const hasEdges = nativeDriver().recvEach !== undefined
const isOnLoop = hasEdges && host.isNode && process.env["SOCKSTATE_REACTOR"] !== "safe"

/** Whether everything is expected to be supported. */
export const isComplete = isLinux && hasEdges && host.isNode

/** The message of an error with reason "Unsupported", which may be the cause of another. */
export const unsupportedIn = (error: any): string | undefined =>
  error?.reason === "Unsupported" ? error.message : error?.cause ? unsupportedIn(error.cause) : undefined

/** Each pattern is matched against "file > suite > test". */
const needs: Array<[isMet: boolean, reason: string, ...patterns: Array<RegExp>]> = [
  [isOnLoop, "it counts on sockets that are ready together being told of together", /engine\/batch/],
  [hasEdges, "it needs Linux's own calls and edges", /cost one recv and one send/, /is spliced/],
  [host.isNode, "it needs Node", /NODEONLY/],
  [isLinux, "it needs Linux", /\.namespace\.test/]
]

beforeEach(({ skip, task }) => {
  const names = [task.name]
  for (let suite = task.suite; suite; suite = suite.suite) names.unshift(suite.name)
  const name = [task.file.name, ...names].join(" > ")
  for (const [isMet, reason, ...patterns] of needs) if (!isMet && patterns.some((each) => each.test(name))) skip(reason)
})
