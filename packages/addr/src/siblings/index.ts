// All that the other workspaces may use beyond the public API. Users cannot import it.
export { maxPort, readDecimal } from "../codecs/ipText.js"
export { parseAddr, parseIp, parsePrefix, parseUnix } from "../codecs/parse.js"
export { decode, encode, littleEndian } from "../codecs/sockaddr.js"
export { clean, isBlank, unquote, type Use } from "../codecs/spellings.js"
export { expectedBytes, isBytes } from "../model/bytes.js"
export { UnixAbstractValue, UnixPathValue } from "../model/byteValues.js"
export {
  Ipv4Value,
  Ipv6Value,
  segmentsOf,
  socketAddress,
  SocketV4Value,
  SocketV6Value
} from "../model/ipValues.js"
export { invalid, type Outcome, toEffect } from "../model/outcome.js"
export { describe, escape, hidePassword, isPrintable, quote } from "../model/quote.js"
export * as arbitraries from "../schemas/arbitraries.js"
export { type Catalog, fromForms } from "../schemas/catalog.js"
export type { Form } from "../schemas/forms.js"
