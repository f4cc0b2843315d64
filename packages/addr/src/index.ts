/**
 * Address values. Nothing here does I/O or loads the addon, so it also runs in a browser.
 *
 * @module sockstate/addr
 */

/** Parse, format, compare and convert addresses. */
export * as Addr from "./Addr.js"
export { AddressError } from "./model/AddressError.js"
