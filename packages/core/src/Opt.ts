export type { DurationInput } from "./effect/compat.js"
export type * from "./model/optionTypes.js"
export type { OrOff } from "./options/codecs.js"
export * from "./options/table.js"
