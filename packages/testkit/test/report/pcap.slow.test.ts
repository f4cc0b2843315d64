// tshark is the independent reader of the captures.
import { Effect, Fiber } from "effect"
import { execFileSync } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { inspect } from "node:util"
import { Opt, Socket, Tcp, Tls, Udp } from "sockstate"
import { Certificates, Fixtures, Network } from "sockstate/testkit"
import { expect, test, type TestContext, vi } from "vitest"
import { upTo } from "../../../../test/support/effect.js"
import { ask, echo, errorOf, hosts, simulate } from "../../../../test/support/simulation.js"
import { needTool } from "../../../../test/support/tools.js"

type Body = () => Generator<any, any, any>

const dualStack = { db: ["10.0.0.2", "2001:db8::2"], web: "10.0.0.3" }

const captureOf = (body: Body, faults: Network.RunOptions["faults"] = {}): Promise<Uint8Array> =>
  Effect.runPromise(
    simulate(
      function* () {
        yield* body()
        return yield* Network.pcap
      },
      { faults, hosts: dualStack }
    )
  )

const fields = (
  "frame.time_epoch ip.src ipv6.src ip.dst ipv6.dst ip.ttl tcp.stream tcp.flags.str tcp.seq tcp.ack tcp.len " +
  "ip.checksum.status tcp.checksum.status udp.checksum.status tcp.analysis.flags _ws.expert.severity " +
  "_ws.expert.message http.request.uri http.response.code dns.qry.name dns.a udp.length"
).split(" ")

const warning = 0x600000

/** Reads a capture with every checksum checked, and follows its first TCP stream. It resolves no names. */
const read = (context: TestContext, pcap: Uint8Array, keys: string = "") => {
  const tshark = needTool(context, "tshark")
  const folder = mkdtempSync(join(tmpdir(), "pcap-"))
  context.onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, "run.pcap"), pcap)
  writeFileSync(join(folder, "keys"), keys)
  const options = [
    ...["ip", "tcp", "udp"].map((each) => `${each}.check_checksum:TRUE`),
    "tls.keylog_file:keys"
  ]
  const command = ["-n", "-r", "run.pcap", "-z", "follow,tcp,raw,0", "-T", "fields"]
  const [table, followed] = execFileSync(
    tshark,
    [...command, ...options.flatMap((each) => ["-o", each]), ...fields.flatMap((each) => ["-e", each])],
    { cwd: folder, encoding: "utf8", maxBuffer: 1e8, stdio: "pipe" }
  ).split(/\n=+\n/)
  const packets = table!
    .split("\n")
    .filter((line) => line !== "")
    .map((line): any => Object.fromEntries(line.split("\t").map((value, index) => [fields[index], value])))
  for (const packet of packets) {
    expect(packet["tcp.checksum.status"] + packet["udp.checksum.status"]).toBe("1")
    expect(packet["ip.checksum.status"]).toBe(packet["ip.src"] && "1")
  }
  const side = (lines: RegExp) =>
    Buffer.from((followed!.match(lines) ?? []).join("").replaceAll("\t", ""), "hex")
  const isOdd = (packet: any) =>
    packet["tcp.analysis.flags"] !== "" ||
    packet["_ws.expert.severity"].split(",").some((severity: string) => Number(severity) >= warning)
  return {
    packets,
    /** What the expert finds amiss. */
    complaints: packets.filter(isOdd).map((packet) => packet["_ws.expert.message"]),
    column: (field: string) => packets.map((packet) => packet[field]).filter((value) => value !== ""),
    outline: packets.map(
      (each) => `${Number(each["frame.time_epoch"])} ${each["tcp.flags.str"].replaceAll("·", "")}`
    ),
    sent: side(/^[\da-f]+$/gm),
    received: side(/^\t[\da-f]+$/gm)
  }
}

const request = "GET /votes HTTP/1.1\r\nHost: db\r\n\r\n"
const response = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok"

function* exchange(client: Socket.ByteStream, server: Socket.ByteStream) {
  yield* Effect.all([Socket.writeAll(client, request), Socket.readExact(server, request.length)])
  yield* Effect.all([Socket.writeAll(server, response), Socket.readExact(client, response.length)])
}

for (const address of ["10.0.0.2:7777", "[2001:db8::2]:7777"])
  test(`tshark follows a stream to ${address} under short writes, jitter and a partition`, async (context) => {
    const there = Buffer.from(upTo(400_001).map((index) => (index * 7 + (index >> 8)) & 0xff))
    const back = Buffer.from(there.subarray(0, 100_000)).reverse()
    const pcap = await captureOf(
      function* () {
        const listener = yield* Network.onHost("db")(Tcp.listen(7777))
        const [client, server] = [yield* Tcp.connect(address), yield* Socket.accept(listener)]
        const talk = (socket: any, bytes: Uint8Array) => [
          Effect.andThen(Socket.writeAll(socket, bytes), Socket.shutdown(socket, "write")),
          Socket.readToEnd(socket)
        ]
        yield* Effect.all([...talk(client, there), ...talk(server, back)] as any, { concurrency: 4 })
      },
      {
        seed: 1,
        latency: 10,
        jitter: 5,
        writeSizes: [140_000, 1, 2],
        shortWrites: 0.7,
        shortReads: 0.5,
        partitions: [{ between: ["main", "db"], after: 35, lasting: 2000 }]
      }
    )
    const { column, complaints, outline, received, sent } = read(context, pcap)
    expect(complaints).toEqual([])
    expect([sent.equals(there), received.equals(back)]).toEqual([true, true])
    expect(Math.max(...column("tcp.len").map(Number))).toBe(65_475)
    expect(outline.filter((line) => line.endsWith("F"))).toHaveLength(2)
    expect(Number(column("frame.time_epoch").at(-1))).toBeGreaterThan(2.035)
  })

test("HTTP is decoded, between a handshake and a close that have their virtual times", async (context) => {
  const pcap = await captureOf(
    function* () {
      const listener = yield* Network.onHost("db")(Tcp.listen(80))
      yield* Effect.sleep("1 hour")
      const [client, server] = [yield* Tcp.connect("10.0.0.2:80"), yield* Socket.accept(listener)]
      yield* exchange(client, server)
      yield* Effect.all([Socket.close(client), Socket.read(server), Socket.close(server), Effect.sleep(1000)])
    },
    { latency: 100, writeSizes: [20] }
  )
  const { column, complaints, outline } = read(context, pcap)
  expect(complaints).toEqual([])
  expect([column("http.request.uri"), column("http.response.code")]).toEqual([["/votes"], ["200"]])
  expect(outline.join().replaceAll("3600", "")).toBe(
    " S,.1 AS,.2 A,.2 AP,.2 AP,.3 A,.3 A,.3 AP,.4 A,.4 AF,.5 A,.5 AF,.6 A"
  )
  expect([column("tcp.seq").at(-1), column("tcp.ack").at(-1)].map(Number)).toEqual([
    request.length + 2,
    response.length + 2
  ])
})

test("a refusal and a crash bring resets, and a server that speaks first waits for the handshake", async (context) => {
  const pcap = await captureOf(
    function* () {
      yield* Effect.flip(Tcp.connect("10.0.0.2:7000"))
      const greet = (connection: any) => Effect.andThen(Socket.writeAll(connection, "hi"), Effect.sleep(9000))
      yield* Network.host("db", Effect.flatMap(Tcp.listen(7000), Socket.serve(greet)))
      const client = yield* Tcp.connect("10.0.0.2:7000")
      yield* Effect.all([Socket.read(client), Network.crash("db"), Network.restart("db")])
      expect(yield* ask(client)).toBe("ConnectionReset")
    },
    { latency: 1000 }
  )
  const { complaints, outline } = read(context, pcap)
  expect(outline.join()).toBe("0 S,1 AR,2 S,3 AS,3 A,3 AP,4 A,4 AP,5 AR")
  expect(complaints).toEqual(["Connection reset (RST)", "Connection reset (RST)"])
})

test("hosts that use the same loopback ports are kept apart", async (context) => {
  const pcap = await captureOf(function* () {
    for (const family of ["ipv4", "ipv6"] as const) {
      const pairs = [yield* Fixtures.tcpPair(family), yield* Network.onHost("db")(Fixtures.tcpPair(family))]
      for (const [client, server] of pairs) yield* exchange(client, server)
    }
  })
  const { column, complaints } = read(context, pcap)
  expect(complaints).toEqual([])
  expect([...new Set([...column("ip.src"), ...column("ipv6.src")])]).toEqual([
    "127.0.0.1",
    "127.1.0.1",
    "::1",
    expect.stringMatching(/^::(1:1|0\.1\.0\.1)$/)
  ])
  expect(column("http.response.code")).toHaveLength(4)
})

test("DNS is decoded, over both families and to a group, and the largest datagrams fit", async (context) => {
  const question = "026462076578616d706c650000010001"
  const query = Buffer.from(`123401000001000000000000${question}`, "hex")
  const answer = Buffer.from(`123481800001000100000000${question}c00c000100010000003c00040a000002`, "hex")
  const pcap = await captureOf(function* () {
    const [v4, v6] = [yield* Udp.bind("0.0.0.0:0"), yield* Udp.bind("[::]:0")]
    const server = yield* Network.onHost("db")(Udp.bind(53))
    yield* Socket.sendTo(v4, query, "10.0.0.2:53")
    yield* Socket.sendTo(server, answer, (yield* Socket.recvFrom(server)).from)
    yield* Socket.sendTo(v6, query, "[2001:db8::2]:53")
    yield* Socket.set(v4, Opt.MulticastTtlV4, 255)
    yield* Socket.sendTo(v4, query, "224.0.0.251:5353")
    yield* Socket.sendTo(v4, Buffer.alloc(65_507, 1), "10.0.0.2:9")
    yield* Socket.sendTo(v6, Buffer.alloc(65_527, 1), "[2001:db8::2]:9")
    yield* Socket.sendTo(v4, "", "10.0.0.2:9")
  })
  const { column, complaints, packets } = read(context, pcap)
  expect(complaints).toEqual([])
  expect(column("dns.qry.name")).toEqual(Array(4).fill("db.example"))
  expect(column("dns.a")).toEqual(["10.0.0.2"])
  expect(packets[1]).toMatchObject({ "ip.src": "10.0.0.2", "ip.dst": "198.51.100.1" })
  expect(packets[2]).toMatchObject({ "ipv6.src": "2001:db8:ffff::1", "ipv6.dst": "2001:db8::2" })
  expect(packets[3]).toMatchObject({ "ip.dst": "224.0.0.251", "ip.ttl": "255" })
  expect(column("udp.length").slice(4)).toEqual(["65515", "65535", "8"])
})

test("TLS is decrypted with a key log", async (context) => {
  let keys = ""
  const pcap = await captureOf(
    function* () {
      const { ca, issue } = yield* Certificates.authority()
      const listener = yield* Network.onHost("db")(Tcp.listen(443))
      const [near, far] = [yield* Tcp.connect("10.0.0.2:443"), yield* Socket.accept(listener)]
      const accepting = yield* Effect.forkScoped(Tls.server(far, yield* issue(["10.0.0.2"])))
      const client = yield* Tls.client(near, { ca, keylog: (line) => void (keys += `${line.trim()}\n`) })
      yield* exchange(client, yield* Fiber.join(accepting))
    },
    { seed: 1, latency: 1, writeSizes: [100] }
  )
  const { column, complaints } = read(context, pcap, keys)
  expect(complaints).toEqual([])
  expect([column("http.request.uri"), column("http.response.code")]).toEqual([["/votes"], ["200"]])
})

test("only the latest 16 MiB are kept", async (context) => {
  const pcap = await captureOf(function* () {
    const sender = yield* Udp.bind("0.0.0.0:0")
    for (const count of upTo(400)) yield* Socket.sendTo(sender, Buffer.alloc(60_000 + count, 1), "10.0.0.2:9")
  })
  expect(pcap.length).toSatisfy((length: number) => length > 15 * 2 ** 20 && length <= 16 * 2 ** 20)
  expect(read(context, pcap).column("udp.length").at(-1)).toBe("60407")
})

test("an error has the packets up to its failure, also from explore, and does not print them", async () => {
  let before: Uint8Array | undefined
  function* failing() {
    yield* Network.host("db", echo)
    yield* ask(yield* Tcp.connect("db:7"))
    before = yield* Network.pcap
    yield* Network.host("web", Effect.fail("the end"))
  }
  const error = await errorOf(failing)
  expect(error.pcap).toEqual(before)
  expect(Buffer.from(error.pcap).includes("hello\n")).toBe(true)
  expect([inspect({ ...error }), JSON.stringify(error)].join()).not.toMatch(/pcap|Uint8Array/)

  const printed = vi.spyOn(console, "error").mockImplementation(() => {})
  const faults = () => ({})
  const explored: any = await Effect.runPromise(
    Effect.flip(Network.explore(Effect.gen(failing), { hosts, faults })) as any
  )
  printed.mockRestore()
  expect(explored.pcap).toEqual(before)
})
