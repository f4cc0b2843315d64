/**
 * `effect/socket`, `effect/net`, schemas and `Config` readers, on Effect 4.
 *
 * @module sockstate/effect4
 */
export type { ServerOptions } from "../bridges/serverBridge.js"
export { type Connection, currentClient, currentSocket, currentTls } from "../bridges/Transport.js"
export * from "../bridges/effect4/addresses.js"
export * from "../bridges/effect4/datagrams.js"
export * from "../bridges/effect4/schemas.js"
export * from "../bridges/effect4/sockets.js"
