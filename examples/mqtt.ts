// An MQTT client: acknowledgements match by packet id, and messages are pushes. Usage: mqtt.js HOST:PORT TOPIC COUNT
// It prints the first COUNT messages of the topic, and publishes each again, in capitals, under TOPIC/loud.
import { Console, Data, Effect, Stream } from "effect"
import { Client, Framed, Tcp } from "sockstate"
import { mqtt, type Outgoing, type Incoming, type Publish } from "./mqttPackets.js"

class Refused extends Data.TaggedError("Refused")<{ readonly by: Incoming }> {}

const idOf = (packet: Outgoing | Incoming) => ("id" in packet ? packet.id! : "ping")

const connect = Effect.fnUntraced(function* (address: string, clientId: string) {
  const framed = yield* Framed.make(yield* Tcp.connect(address, { noDelay: true }), mqtt)
  yield* Framed.send(framed, { type: "connect", clientId, keepAliveSeconds: 30 })
  const greeting = yield* Framed.next(framed)
  if (greeting.type !== "connack" || greeting.code !== 0)
    return yield* Effect.fail(new Refused({ by: greeting }))

  const client = yield* Client.make(framed, {
    isPush: (packet): packet is Publish => packet.type === "publish",
    id: { request: idOf, reply: idOf },
    heartbeat: { message: { type: "ping" }, interval: "20 seconds" }
  })
  yield* Effect.addFinalizer(() => Effect.ignore(Client.send(client, { type: "disconnect" })))
  let lastId = 0
  const nextId = () => (lastId = (lastId % 0xffff) + 1)

  return {
    /** Succeeds once the broker has the message. */
    publish: (topic: string, text: string) =>
      Effect.suspend(() =>
        Client.request(client, { type: "publish", topic, payload: Buffer.from(text), id: nextId() })
      ),
    subscribe: (filter: string) =>
      Effect.suspend(() => Client.request(client, { type: "subscribe", filter, id: nextId() })).pipe(
        Effect.filterOrFail(
          (reply) => reply.type === "suback" && reply.code < 0x80,
          (by) => new Refused({ by })
        )
      ),
    messages: Stream.tap(Client.pushes(client), ({ id }) =>
      id === undefined ? Effect.void : Client.send(client, { type: "puback", id })
    )
  }
})

const [address = "127.0.0.1:1883", topic = "example", count = "1"] = process.argv.slice(2)

const program = Effect.gen(function* () {
  const broker = yield* connect(address, "sockstate-example")
  yield* broker.subscribe(topic)
  yield* Console.log("subscribed")
  yield* Stream.runForEach(Stream.take(broker.messages, Number(count)), ({ payload }) => {
    const text = Buffer.from(payload).toString()
    return Effect.andThen(Console.log(text), broker.publish(`${topic}/loud`, text.toUpperCase()))
  })
})

await Effect.runPromise(Effect.scoped(program))
