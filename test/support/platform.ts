// Runs before every test file. A test that needs what this system or runtime lacks is skipped, with that reason.
import { host, nativeDriver } from "@sockstate/native"
import tls from "node:tls"
import { beforeEach } from "vitest"

const isLinux = host.system === "Linux"
export const hasEdges = nativeDriver().splice !== undefined

/** Whether everything is expected to be supported. */
export const isComplete = isLinux && hasEdges && host.isNode

/** The message of an error with reason "Unsupported", which may be the cause of another. */
export const unsupportedIn = (error: any): string | undefined =>
  error?.reason === "Unsupported" ? error.message : error?.cause ? unsupportedIn(error.cause) : undefined

export const [isBun, isDeno] = ["Bun", "Deno"].map((name) => host.runtime.startsWith(name))
const isWindows = host.system === "Windows"

/** Each part is looked for in "file > suite > test". */
const needs: Array<[isMet: boolean, reason: string, ...parts: Array<string>]> = [
  [isComplete, "it needs every call to be supported", "table/coverage"],
  [
    hasEdges,
    "it needs Linux's own calls and edges",
    "cost one recv and one send",
    "acknowledges at once",
    "is spliced",
    "segments go in a few",
    "its constants are the system's",
    "hold gives a result",
    "the flag of a special queue"
  ],
  [
    isLinux,
    "it needs Linux",
    ".namespace.",
    "the size in the system headers",
    "opens no descriptor",
    "close-on-exec",
    "leaves the epoll set",
    "no descriptors left",
    "no descriptor reaches a child",
    "a security label",
    "the real kernel's label",
    "the receiver hears systemd-notify",
    "the D-Bus client",
    "one with receive offload",
    "a pidfd names"
  ],
  [
    isLinux,
    "it holds the kernel to Linux's behaviour",
    "a peer that had ended its stream first",
    "batches.test.ts > disconnect",
    "an ICMP refusal wakes",
    "takeError returns a stored error",
    "sinks.test.ts > errors keep their tags",
    "the explicit forms bind the first that works",
    "a failed listen leaves",
    "an Unbound datagram socket free to bind"
  ],
  [
    host.system !== "macOS",
    "it needs a loopback address other than 127.0.0.1, which a Mac lacks",
    "listenFirst goes on when another socket listens",
    "the setup may bind",
    "it is set for one packet and reported"
  ],
  [
    host.system !== "macOS",
    "it needs what macOS lacks or does otherwise, as the platforms page says",
    "is already in place when bind returns",
    "only one of two rivals",
    "a pair knows its own process",
    "while its workers are in the middle of I/O",
    "what Node or a child is handed"
  ],
  [
    !isWindows,
    "it needs Unix sockets or descriptors",
    "engine/neighbours",
    "engine/processes",
    "raises no SIGPIPE",
    "a missing file and a peer of another kind",
    "passes descriptors",
    "tells its address, and queues clients",
    "logs in to PostgreSQL",
    "connects to a Unix socket, which has no addresses"
  ],
  [
    !isWindows,
    "Windows does not tell what is unacknowledged",
    "closes before the connection does",
    "until a silent peer"
  ],
  [
    !isWindows,
    "Wine lacks the options of keep-alive",
    "its options > reach each socket",
    "setKeepAlive sets whole seconds",
    "takes noDelay, keepAlive and timeout"
  ],
  [
    !isWindows,
    "it takes minutes under Wine",
    "each arrive exactly once",
    "at whichever step they are interrupted"
  ],
  [
    host.isNode && !isWindows,
    "it hands descriptors to Node",
    "a view configures a socket",
    "a connection moves to a child process",
    "what Node or a child is handed"
  ],
  [
    host.isNode,
    "it counts on Node's own insides",
    "a second evaluation shares",
    "node:tls loads only on first use",
    "accept with no descriptors left",
    "accepts what Node accepts",
    "a security label is bytes",
    "passes node:tls's own options through"
  ],
  [
    host.isNode && !isWindows,
    "it holds Node on Unix to its manual, through its descriptors",
    "Node's own net.Socket"
  ],
  [host.isNode, "the runtime's fetch ignores a dispatcher", "the global fetch"],
  [!isBun, "it takes a minute on Bun", "100 workers", "no descriptor reaches a child"],
  [
    !isDeno,
    "Deno's node:fs takes neither others' descriptors nor paths as bytes",
    "runs its setup on the Unbound socket",
    "adopts, duplicates, closes and releases",
    "another process made blocking",
    "go to Python, and others come back",
    "closed while its message waits",
    "has taken the path",
    "a path that is not UTF-8"
  ],
  [
    !isDeno,
    "Deno ends a worker after it says so",
    "100 workers",
    "a terminated worker",
    "at the terminate of its thread"
  ],
  [!isDeno, "Deno's HTTP server closes after any response during a drain", "answers those at work"],
  [!isDeno, "Deno's node:net reads ahead further", "stops reading from a peer that does not read"],
  [
    !isDeno,
    "Deno's TLS sends few alerts, offers no sessions, and has its own verdicts on certificates",
    "resumes",
    "a session is resumed",
    "refuses a certificate that has expired",
    "refuses a certificate from the future",
    "fails at both ends with no shared",
    "after the good bytes",
    "close_notify in place of a hello",
    "does not wait behind its tickets",
    "refuses an unknown cipher",
    "refuses unknown signature algorithms",
    "wrong type for node:tls",
    "a key that node:tls refuses"
  ],
  [host.isNode, "it needs what only OpenSSL has or refuses", "a key that is too weak", "an anonymous cipher"],
  [!isBun, "Bun makes its tickets only with its first write", "gets its tickets once the server"],
  [!isBun, "Bun tries only the first issuer of a name", "an expired twin of an intermediate, sent first"],
  [
    "setDefaultCACertificates" in tls,
    "this version of Node cannot change its authorities",
    "new default authorities"
  ]
]

beforeEach(({ skip, task }) => {
  const names = [task.name]
  for (let suite = task.suite; suite; suite = suite.suite) names.unshift(suite.name)
  const name = [task.file.name, ...names].join(" > ")
  for (const [isMet, reason, ...parts] of needs)
    if (!isMet && parts.some((part) => name.includes(part))) skip(reason)
})
