import { execFile } from "node:child_process"

/** Runs a command and gives its output. If it fails, the error has everything that it printed. */
export const run = (command, args, { cwd, env, shell } = {}) =>
  new Promise((resolve, reject) => {
    const options = { cwd, shell, env: { ...process.env, ...env }, maxBuffer: 1 << 26, timeout: 1_200_000 }
    execFile(command, args, options, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout)
    )
  })

export const npmInstall = (cwd, ...args) =>
  run("npm", ["install", "--no-audit", "--no-fund", "--loglevel=error", ...args], { cwd })

/** Runs one named step of a long check, and says how long it took. */
export const check = async (name, steps) => {
  const began = Date.now()
  await steps()
  console.log(`ok: ${name} (${Math.round((Date.now() - began) / 1000)} s)`)
}
