/**
 * `effect/socket`, `effect/net`, schemas and `Config` readers, on Effect 4.
 *
 * @module sockstate/effect4
 */
export { type Connection, currentSocket } from "@sockstate/core/internal/Transport"
export * from "./addresses.js"
export * from "./datagrams.js"
export * from "./schemas.js"
export * from "./sockets.js"
