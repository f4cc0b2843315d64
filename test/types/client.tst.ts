import { Effect, type Stream } from "effect"
import { Client, type ClientError, type CodecError, type Framed, type Socket } from "sockstate"
import { expect, test } from "tstyche"

type Ask = { readonly id: number }
type Answer = { readonly kind: "answer"; readonly id: number; readonly isMore: boolean }
type Notice = { readonly kind: "notice" }

declare const framed: Framed.Framed<Ask, Answer | Notice>
declare const connection: Socket.ByteStream

test("a type guard splits the frames into replies and pushes", () => {
  Effect.gen(function* () {
    const client = yield* Client.make(framed, {
      isPush: (frame): frame is Notice => frame.kind === "notice",
      id: { request: ({ id }) => id, reply: ({ id }) => id },
      isLast: ({ isMore }) => !isMore
    })
    expect(Client.request(client, { id: 1 })).type.toBe<Effect.Effect<Answer, ClientError | CodecError>>()
    expect(client.pipe(Client.stream({ id: 1 }))).type.toBe<Stream.Stream<Answer, ClientError | CodecError>>()
    expect(Client.pushes(client)).type.toBe<Stream.Stream<Notice, ClientError>>()
    expect(Client.request).type.not.toBeCallableWith(client, "text")
  })
})

test("without one, either may be any frame, data-last too", () => {
  Effect.gen(function* () {
    expect(yield* Client.make(framed)).type.toBe<Client.Client<Ask, Answer | Notice>>()
    expect(yield* framed.pipe(Client.make())).type.toBe<Client.Client<Ask, Answer | Notice>>()
    expect(yield* framed.pipe(Client.make({ isPush: (frame) => "id" in frame && frame.id === 0 }))).type.toBe<
      Client.Client<Ask, Answer | Notice>
    >()
  })
})

test("it needs a Framed, and a heartbeat that can be sent", () => {
  expect(Client.make).type.not.toBeCallableWith(connection, {})
  expect(Client.make).type.not.toBeCallableWith(framed, { heartbeat: { message: "ping", interval: 1 } })
})
