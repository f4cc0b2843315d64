/**
 * To and from Node's own sockets.
 *
 * @module sockstate/node
 */
export * from "./bridges/node/borrow.js"
export * from "./bridges/node/dialer.js"
export * from "./bridges/node/handOver.js"
export * from "./bridges/node/toDuplex.js"
