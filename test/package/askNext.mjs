// Starts the standalone Next.js server in the working directory, and prints its answer to one request.
import { spawn } from "node:child_process"
import { createInterface } from "node:readline"

const env = { ...process.env, HOSTNAME: "127.0.0.1", PORT: "3000" }
const server = spawn(process.execPath, ["server.js"], { env, stdio: ["ignore", "pipe", "inherit"] })
process.on("exit", () => server.kill("SIGKILL"))
for await (const line of createInterface(server.stdout)) if (line.includes("Ready")) break
process.stdout.write(await (await fetch("http://127.0.0.1:3000/")).text())
process.exit()
