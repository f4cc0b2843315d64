// The same, in a file that has imported none of the namespaces which hold those types.
import * as inferred from "./inferred.js"

export const all = { ...inferred }
