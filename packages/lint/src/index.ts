/**
 * Rules for ESLint and oxlint that find the misuses which types cannot.
 *
 * @module sockstate/lint
 */
import { noEscapingSocket } from "./rules/noEscapingSocket.js"
import { noStaleSocket } from "./rules/noStaleSocket.js"
import type { Rule } from "./rules/Rule.js"

type RuleName = "no-escaping-socket" | "no-stale-socket"

interface Plugin {
  readonly meta: { readonly name: string }
  readonly rules: { readonly [Name in RuleName]: Rule }
  readonly configs: {
    readonly recommended: {
      readonly name: string
      readonly plugins: { readonly sockstate: Omit<Plugin, "configs"> }
      readonly rules: { readonly [Name in RuleName as `sockstate/${Name}`]: "error" }
    }
  }
}

/** The plugin. `configs.recommended` is a flat config for ESLint that turns both rules on. */
const plugin: Plugin = {
  meta: { name: "sockstate" },
  rules: { "no-escaping-socket": noEscapingSocket, "no-stale-socket": noStaleSocket },
  configs: {
    recommended: {
      name: "sockstate/recommended",
      // ESLint refuses two objects under one name, and a user may list the plugin too.
      plugins: {
        get sockstate() {
          return plugin
        }
      },
      rules: { "sockstate/no-escaping-socket": "error", "sockstate/no-stale-socket": "error" }
    }
  }
}

export default plugin
