/**
 * To and from Node's own sockets, streams and servers.
 *
 * @module sockstate/node
 */
export * from "../bridges/node/borrow.js"
export * from "../bridges/node/dialer.js"
export * from "../bridges/node/fromDuplex.js"
export * from "../bridges/node/handOver.js"
export { serve } from "../bridges/node/serve.js"
export type { ServerOptions } from "../bridges/serverBridge.js"
export * from "../bridges/node/toDuplex.js"
