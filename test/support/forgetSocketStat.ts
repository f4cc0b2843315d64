// Runs before every test file. While the last thing that Node stat-ed is a socket, its realpathSync follows no
// links, and the next import of a package that pnpm has linked then fails.
import { statSync } from "node:fs"

statSync(".")
