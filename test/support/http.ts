// Effect's HTTP modules and our Layers for them, under the same names on both majors.
import { isEffect4 } from "./effect.js"

export const { HttpClient, HttpServer, HttpServerRequest, HttpServerResponse }: any = await (isEffect4
  ? import("effect4/http")
  : import("@effect/platform"))

export const { layerHttpClient, layerHttpServer }: any = await (isEffect4
  ? import("sockstate/effect4/http")
  : import("sockstate/http"))
