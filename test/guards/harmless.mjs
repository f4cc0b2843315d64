const passesOnBugs = "It passes a bug of this library's own on as a defect, and no input causes one."
const savesTime = "It only saves time."

/** The guards whose removal no test can see, with the reason for each. */
export const harmless = {
  "Engine.ts: error": "The socket emits the same error a tick later.",
  "Engine.ts: this.socket?.destroyed": "The socket emits its error a tick later.",
  "Inbound.ts: count < 0 && count !== endpoint.kernel.again && noteErrno(endpoint, -count)":
    "The read fails with the same errno either way. This only puts it behind what is still being decrypted.",
  "Inbound.ts: !(thrown instanceof Fault)": passesOnBugs,
  "Inbound.ts: !(thrown instanceof Fault) #2": passesOnBugs,
  "TlsFilter.ts: !(thrown instanceof Fault)": passesOnBugs,
  "Inbound.ts: count === length": savesTime,
  "Crl.ts: this.#signer?.raw.equals(issuer.raw)": savesTime,
  "constraints.ts: issuer.extension(Extension.nameConstraints) === undefined": savesTime,
  "Policy.ts: restoreExtraAuthorities(context)": "Its test is a child process, which runs the built package."
}
