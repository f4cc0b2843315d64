// The specification of what each constructor makes, where that depends on its arguments. `flag` is any boolean.
// The type tests and a run-time test both come from it.

const ip = ["ipv4", "ipv6"]
const local = [
  [`"127.0.0.1:0"`, "", ["ipv4"]],
  [`flag ? "127.0.0.1:0" : "[::1]:0"`, "", ip],
  [`flag ? v4 : v6`, "", ip],
  [`v6`, "{ family: undefined }", ["ipv6"]],
  [`v4`, `{ family: flag ? "ipv4" : undefined }`, ["ipv4"]],
  [`{ host: flag ? "127.0.0.1" : "::1", port: 0 }`, "", ip],
  [`flag ? v4 : 0`, "", ip],
  ["0", `{ family: "ipv4" }`, ["ipv4"]],
  ["0", `{ family: flag ? "ipv4" : "ipv6" }`, ip],
  ["0", `{ family: flag ? "ipv4" : undefined }`, ip],
  ["0", `flag ? { family: "ipv4" } : {}`, ip],
  ["0", `flag ? { family: "ipv4" } : undefined`, ip]
]
const remote = [
  [`"[::1]:80"`, "", ["ipv6"]],
  [`flag ? "127.0.0.1:80" : "[::1]:80"`, "", ip],
  [`[flag ? "127.0.0.1:80" : "[::1]:80"]`, "", ip],
  [`"localhost:80"`, `{ family: "ipv4" }`, ["ipv4"]],
  [`"localhost:80"`, `{ family: flag ? "ipv4" : undefined }`, ip],
  [`"localhost:80"`, `flag ? { family: "ipv4" } : undefined`, ip]
]
const onUnix = [
  ["", ["stream"]],
  ["{}", ["stream"]],
  [`{ kind: "seqpacket" }`, ["seqpacket"]],
  [`{ kind: flag ? "seqpacket" : undefined }`, ["stream", "seqpacket"]],
  [`flag ? { kind: "seqpacket" } : {}`, ["stream", "seqpacket"]],
  [`flag ? { kind: "seqpacket" } : undefined`, ["stream", "seqpacket"]]
]
const fixtureFamilies = [
  ["", ["ipv4"]],
  [`"ipv6"`, ["ipv6"]],
  [`flag ? "ipv6" : undefined`, ip]
]

const listed = (...args) => args.filter(Boolean).join(", ")
const part = (code, path) => `Effect.map(${code}, (made) => made${path})`

/** Each call's text, and the state, kinds and families of all that it can make. */
export const constructors = [
  ...local.flatMap(([address, options, families]) => [
    [`Tcp.listen(${listed(address, options)})`, "Listening", ["stream"], families],
    [`Tcp.listenFirst(${listed(`[${address}]`, options)})`, "Listening", ["stream"], families],
    [part(`Tcp.listenAll(${listed(address, options)})`, "[0]"), "Listening", ["stream"], families],
    [`Udp.bind(${listed(address, options)})`, "Bound", ["datagram"], families],
    [`Udp.bindFirst(${listed(`[${address}]`, options)})`, "Bound", ["datagram"], families]
  ]),
  ...remote.map(([address, options, families]) => [
    `Tcp.connect(${listed(address, options)})`,
    "Connected",
    ["stream"],
    families
  ]),
  ...onUnix.flatMap(([options, kinds]) => [
    [`Unix.listen(${listed(`"@new"`, options)})`, "Listening", kinds, ["unix"]],
    [`Unix.connect(${listed(`"@there"`, options)})`, "Connected", kinds, ["unix"]]
  ]),
  ...fixtureFamilies.flatMap(([family, families]) => [
    [part(`Fixtures.tcpListener(${family})`, ".listener"), "Listening", ["stream"], families],
    [part(`Fixtures.tcpPair(${family})`, "[0]"), "Connected", ["stream"], families],
    [part(`Fixtures.udpPair(${family})`, "[0]"), "Connected", ["datagram"], families]
  ]),
  [
    part(`Fixtures.unixListener(flag ? "seqpacket" : undefined)`, ".listener"),
    "Listening",
    ["stream", "seqpacket"],
    ["unix"]
  ],
  [`Tcp.socket(flag ? "ipv4" : "ipv6")`, "Unbound", ["stream"], ip],
  [`Udp.socket(flag ? "ipv4" : "ipv6")`, "Unbound", ["datagram"], ip],
  [`Unix.socket(flag ? "stream" : "datagram")`, "Unbound", ["stream", "datagram"], ["unix"]],
  [part(`Unix.pair(flag ? "stream" : "datagram")`, "[0]"), "Connected", ["stream", "datagram"], ["unix"]],
  [`Socket.make({ domain: flag ? 2 : "unix", type: "datagram" })`, "Unbound", ["datagram"], ["ipv4", "unix"]],
  [
    `Socket.make({ domain: "ipv6", type: flag ? 1 : "datagram" })`,
    "Unbound",
    ["stream", "datagram"],
    ["ipv6"]
  ]
]
