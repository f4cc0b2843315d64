// Text that is nearly an address, since that is what gets past a careless check.
import { AddressError } from "@sockstate/addr"
import { arbitraries as addresses, parseAddr } from "@sockstate/addr/siblings"
import type { Arbitrary } from "fast-check"
import type { FastCheck } from "./FastCheck.js"

const classics = [
  "",
  "127.0.0.1",
  "127.0.0.1:",
  "127.0.0.1:65536",
  "127.0.0.1:-1",
  "127.0.0.1:080",
  "127.1:80",
  "0x7f.0.0.1:80",
  "010.0.0.1:80",
  "256.0.0.1:80",
  "１.2.3.4:80",
  "::1:80",
  "[::1]",
  "[::1:80",
  "[:::1]:80",
  "[1::2::3]:80",
  "[::1%]:80",
  "[12345::]:80",
  "app.sock",
  "/a\0b",
  `/${"x".repeat(108)}`,
  `/${"é".repeat(54)}`,
  `@${"x".repeat(108)}`
]

export const invalidText = (fc: FastCheck): Arbitrary<string> =>
  fc
    .oneof(
      { withCrossShrink: true },
      fc.constantFrom(...classics),
      fc
        .tuple(
          addresses.ipSocket(fc),
          fc.nat(60),
          fc.nat(2),
          fc.constantFrom("", " ", ":", ".", "[", "]", "%", "g", "-", "999", "\0", "\n")
        )
        .map(([address, position, removed, inserted]) => {
          const text = String(address)
          const at = position % (text.length + 1)
          return text.slice(0, at) + inserted + text.slice(at + removed)
        })
    )
    .filter((text) => parseAddr(text) instanceof AddressError)
