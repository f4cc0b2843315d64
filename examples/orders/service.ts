// An ordinary Effect service and its client. Nothing here knows of sockstate.
import {
  HttpBody,
  HttpClient,
  HttpRouter,
  HttpServer,
  HttpServerRequest,
  HttpServerResponse
} from "@effect/platform"
import { SqlClient } from "@effect/sql"
import { Effect, type Layer, Schedule, Schema } from "effect"

const Order = Schema.Struct({ key: Schema.String, item: Schema.String })
type Order = typeof Order.Type

export const schema = "CREATE TABLE orders (key text, item text)"

export type Store = (sql: SqlClient.SqlClient, order: Order) => Effect.Effect<unknown, unknown>

export const naive: Store = (sql, { item, key }) => sql`INSERT INTO orders VALUES (${key}, ${item})`

/** The key makes a repeated request harmless. It needs `fixedSchema`. */
export const fixed: Store = (sql, { item, key }) =>
  sql`INSERT INTO orders VALUES (${key}, ${item}) ON CONFLICT DO NOTHING`

export const fixedSchema = "CREATE TABLE orders (key text PRIMARY KEY, item text)"

export const service = (
  store: Store
): Layer.Layer<never, never, HttpServer.HttpServer | SqlClient.SqlClient> =>
  HttpRouter.empty.pipe(
    HttpRouter.post(
      "/orders",
      Effect.gen(function* () {
        yield* store(yield* SqlClient.SqlClient, yield* HttpServerRequest.schemaBodyJson(Order))
        return HttpServerResponse.empty({ status: 201 })
      })
    ),
    HttpServer.serve()
  )

/** Sends an order until the service has confirmed it. */
export const place = (url: string, order: Order): Effect.Effect<void, unknown, HttpClient.HttpClient> =>
  HttpClient.HttpClient.pipe(
    Effect.flatMap((client) =>
      HttpClient.filterStatusOk(client).post(`${url}/orders`, { body: HttpBody.unsafeJson(order) })
    ),
    Effect.timeout("2 seconds"),
    Effect.retry(Schedule.spaced("500 millis")),
    Effect.asVoid
  )
