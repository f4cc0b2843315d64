import { linux } from "./linux.js"
import { macos } from "./macos.js"
import type { System } from "./System.js"
import { windows } from "./windows.js"

const systems: { readonly [platform: string]: System } = { linux, darwin: macos, win32: windows }

/** Undefined where there is no addon. The variable lets the tests run macOS's code on Linux, over a model of its kernel. */
export const system: System | undefined = systems[process.env["SOCKSTATE_TEST_PLATFORM"] ?? process.platform]
