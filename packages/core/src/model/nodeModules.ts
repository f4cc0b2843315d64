// Loaded on first use, so that a program with no TLS starts no slower for it.
import { requireFrom } from "@sockstate/native"
import type * as NodeCrypto from "node:crypto"
import type * as NodeStream from "node:stream"
import type * as NodeTls from "node:tls"
import type * as NodeVm from "node:vm"

interface Modules {
  readonly crypto: typeof NodeCrypto
  readonly stream: typeof NodeStream
  readonly tls: typeof NodeTls
  readonly vm: typeof NodeVm
}

let modules: Modules | undefined

export const nodeModules = (): Modules => {
  if (modules !== undefined) return modules
  const load = requireFrom(process.execPath)
  return (modules = {
    crypto: load("node:crypto"),
    stream: load("node:stream"),
    tls: load("node:tls"),
    vm: load("node:vm")
  })
}
