// The names by which a description may give an option: its own, and those that it has in C.
import { OptionEntry } from "../options/OptionEntry.js"
import * as Opt from "../options/table.js"

const once = <A>(make: () => A): (() => A) => {
  let made: A | undefined
  return () => (made ??= make())
}

export const builtIn: () => ReadonlyMap<string, OptionEntry> = once(
  () =>
    new Map(
      Object.values<unknown>(Opt)
        .filter((option) => option instanceof OptionEntry)
        .map((entry) => [entry.name[0]!.toLowerCase() + entry.name.slice(1), entry])
    )
)

/** Those that the library does not pass to the kernel as they are. */
const others = {
  IP_ADD_SOURCE_MEMBERSHIP: "addSourceMembershipV4",
  IP_DROP_SOURCE_MEMBERSHIP: "dropSourceMembershipV4",
  IPV6_JOIN_GROUP: "addMembershipV6",
  IPV6_LEAVE_GROUP: "dropMembershipV6",
  SO_RCVTIMEO: "readTimeout",
  SO_SNDTIMEO: "writeTimeout"
}

/** The option behind each C name. */
export const cNames: () => ReadonlyMap<string, string> = once(() => {
  const names = new Map(Object.entries(others))
  for (const [own, { access, limits }] of builtIn()) {
    const isForV6 = limits.families?.includes("ipv4") === false
    for (const name of access.keys.map(([, each]) => String(each))) {
      // Twins share their keys, and each family's key goes to its own. A key for both families names neither.
      if (!name.startsWith("MCAST_") && (!names.has(name) || isForV6 === name.startsWith("IPV6_")))
        names.set(name, own)
    }
  }
  return names
})

export const optionNames: () => ReadonlyArray<string> = once(() => [...builtIn().keys(), ...cNames().keys()])
