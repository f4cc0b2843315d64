// What must stay in bounds. Each gives rows of a title and the results on Effect 3 and 4.
import { node, pinned, startServer } from "./processes.mjs"
import { figure, spread } from "./report.mjs"
import { median, paired, quantile } from "./statistics.mjs"

const many = 10_000

const inTurn = async (items, measure) => {
  const results = []
  for (const item of items) results.push(await measure(item))
  return results
}

const repeat = (count, measure) => inTurn(Array.from({ length: count }), measure)
const onBoth = (measure) => inTurn([3, 4], measure)

const withServer = async (subject, name, use) => {
  const server = await startServer(subject, name)
  const result = await use(server)
  await server.stop()
  return result
}

const printed = async (major, script, ...args) => {
  const child = pinned(0, [...node(major, script), ...args])
  const value = JSON.parse(await child.line())
  await child.end()
  return value
}

const idleCost = (subject, name = "tcp") =>
  withServer(subject, name, async (server) => {
    await server.measure(0, 0.5, ["echo", 64])
    const before = await server.ask("memory")
    const load = server.generator(1, 2, ["echo", 0, many])
    const { cpu, seconds } = JSON.parse(await load.line())
    const after = await server.ask("memory")
    await load.end()
    const growth = (kind) => (after[kind] - before[kind]) / many / 1024
    return {
      resident: growth("rss"),
      heap: growth("heapUsed"),
      buffers: growth("arrayBuffers"),
      busy: cpu / seconds
    }
  })

export const bounds = {
  idle: async () => {
    const results = await onBoth((major) =>
      repeat(3, () => inTurn([`sockstate${major}`, `platform${major}`], idleCost))
    )
    const memory = (kind) =>
      results.map((pairs) => {
        const [ours, theirs] = [0, 1].map((side) => pairs.map((pair) => pair[side][kind]))
        return `${figure(median(ours))} KiB, ${spread(paired(ours, theirs))} platform-node's`
      })
    return [
      ["Resident memory for each of 10,000 idle connections", ...memory("resident")],
      ["JavaScript heap for each of them", ...memory("heap")],
      [
        "CPU while they idle",
        ...results.map((pairs) => `${(100 * median(pairs.map(([{ busy }]) => busy))).toFixed(2)}%`)
      ]
    ]
  },

  framing: async () => {
    const idle = await onBoth((major) => idleCost(`sockstate${major}`, "tcpFixed"))
    const trickles = await onBoth((major) => printed(major, "trickle.mjs"))
    const worst = (costs) =>
      costs
        .toSorted(([a, b], [c, d]) => d / c - b / a)[0]
        .map(figure)
        .join(" ns, then ")
    return [
      [
        "Memory for each of 10,000 idle framed connections",
        ...idle.map(
          ({ buffers, heap }) =>
            `${figure(heap)} KiB of heap, ${Math.round(Math.max(buffers, 0) * 1024)} B of buffers`
        )
      ],
      [
        "A byte of a frame that trickles in, at 1 MiB and at 10 MiB",
        ...trickles.map((costs) => `${worst(costs)} ns`)
      ]
    ]
  },

  scale: async () => {
    const ratios = await onBoth((major) =>
      withServer(`sockstate${major}`, "tcp", async (server) => {
        const cost = async (total) => {
          const { cpu, messages } = await server.measure(0.5, 1, ["echo", 64, total])
          return cpu / messages
        }
        await cost(many)
        const pairs = await repeat(3, () => inTurn([many, many / 10], cost))
        return spread(
          paired(
            pairs.map(([more]) => more),
            pairs.map(([, fewer]) => fewer)
          )
        )
      })
    )
    return [["CPU a message at 10,000 connections against 1,000, with 64 active", ...ratios]]
  },

  timers: () =>
    inTurn(
      [
        ["a TCP", "tcp", ["bulk"]],
        ["a UDP", "udp", ["datagram", 384]],
        ["an offloaded UDP", "udpOffload", ["datagram", 384]]
      ],
      async ([kind, name, load]) => [
        `Lateness of a timer while ${kind} socket is flooded`,
        ...(await onBoth((major) =>
          withServer(`sockstate${major}`, name, async (server) => {
            await server.measure(0, 2, load)
            const [, delays] = await Promise.all([server.measure(0, 3.2, load), server.ask("lateness")])
            return `p99 ${figure(quantile(delays, 0.99))} ms, worst ${figure(Math.max(...delays))} ms`
          })
        ))
      ]
    ),

  floods: async () => {
    const titles = {
      blankLines: "blank lines",
      emptyFrames: "empty frames",
      tinyRecords: "TLS records of one byte",
      keyUpdates: "TLS key updates",
      busyConnections: "500 connections with 0.1 ms of work for each read"
    }
    const results = await onBoth((major) =>
      inTurn(["default", "safe"], (reactor) => printed(major, "flood.mjs", reactor))
    )
    return Object.entries(titles).map(([kind, title]) => [
      `The same with ${title}, on either reactor`,
      ...results.map((runs) => {
        const [late, busy] = ["late", "busy"].map((key) =>
          runs.flatMap((run) => run[kind].map((each) => each[key]))
        )
        return `p99 ${figure(quantile(late, 0.99))} ms, worst ${figure(Math.max(...late))} ms, busy ${figure(Math.max(...busy))} ms`
      })
    ])
  },

  kept: async () => [
    [
      "Memory that one kept 16-byte read pins",
      ...(await onBoth(async (major) => `${figure((await printed(major, "kept.mjs")) / 1024)} KiB`))
    ]
  ],

  import: async () => {
    const times = async (key, ...names) => {
      const results = await onBoth((major) => repeat(15, () => printed(major, "import.mjs", ...names)))
      return results.map((runs) => `${figure(median(runs.map((run) => run[key])))} ms`)
    }
    return [
      ["Importing `sockstate` after `effect`", ...(await times("sockstate", "sockstate"))],
      [
        "Importing `sockstate/Tcp` and `sockstate/Socket`",
        ...(await times("sockstate", "sockstate/Tcp", "sockstate/Socket"))
      ],
      ["Importing `effect` itself, for scale", ...(await times("effect"))]
    ]
  }
}
