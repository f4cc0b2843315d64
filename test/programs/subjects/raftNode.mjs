// One Raft node as a synchronous state machine, after Figure 2 of Ongaro and Ousterhout's paper. It does no I/O: each
// step leaves its messages in `outbox`. Log indexes start at 1.

/** What survives a crash. */
export const makeDisk = () => ({ term: 0, votedFor: null, log: [] })

const maxEntriesInMessage = 8

export class RaftNode {
  role = "follower"
  leader = null
  commitIndex = 0
  lastApplied = 0
  /** The replicated state machine: the commands in order. A command that was retried counts once. */
  applied = new Set()
  /** When the election timer was last reset. */
  timerResetAt = 0
  /** Pairs of a recipient and a message. A recipient is a peer's name, or the `sender` that `receive` was given. */
  outbox = []

  constructor(name, peers, disk, bug) {
    Object.assign(this, { name, peers, disk, bug })
    this.term = bug === "term not persisted" ? 0 : disk.term
    this.votedFor = bug === "vote not persisted" ? null : disk.votedFor
    this.log = disk.log
  }

  electionTimeout(now) {
    this.timerResetAt = now
    if (this.role === "leader") return
    this.#persist(this.term + 1, this.name)
    Object.assign(this, { role: "candidate", leader: null, votes: new Set([this.name]), answered: new Set() })
    this.heartbeat()
  }

  /** A leader replicates its log, and a candidate repeats the requests that have no answer yet. */
  heartbeat() {
    for (const peer of this.peers) {
      if (this.role === "leader") this.#replicate(peer)
      else if (this.role === "candidate" && !this.answered.has(peer))
        this.#send(peer, "requestVote", {
          lastIndex: this.log.length,
          lastTerm: this.#termAt(this.log.length)
        })
    }
  }

  receive(message, sender, now) {
    if (message.term > this.term) {
      this.#persist(message.term, null)
      Object.assign(this, { role: "follower", leader: null })
    }
    switch (message.type) {
      case "requestVote":
        return this.#onRequestVote(message, sender, now)
      case "vote":
        return this.#onVote(message)
      case "append":
        return this.#onAppend(message, sender, now)
      case "appended":
        return this.#onAppended(message)
      case "submit":
        return this.#onSubmit(message, sender)
    }
  }

  #onRequestVote({ from, lastIndex, lastTerm, term }, sender, now) {
    const ownLastTerm = this.#termAt(this.log.length)
    const isUpToDate =
      this.bug === "no log check in a vote" ||
      lastTerm > ownLastTerm ||
      (lastTerm === ownLastTerm && lastIndex >= this.log.length)
    const granted = term === this.term && (this.votedFor ?? from) === from && isUpToDate
    if (granted) {
      this.#persist(term, from)
      this.timerResetAt = now
    }
    this.#send(sender, "vote", { granted })
  }

  #onVote({ from, granted, term }) {
    if (this.role !== "candidate" || (term !== this.term && this.bug !== "stale vote counted")) return
    this.answered.add(from)
    if (granted) this.votes.add(from)
    if (!this.#isMajority(this.votes.size)) return
    Object.assign(this, { role: "leader", leader: this.name, clients: new Map() })
    this.nextIndex = new Map(this.peers.map((peer) => [peer, this.log.length + 1]))
    this.matchIndex = new Map(this.peers.map((peer) => [peer, 0]))
    this.heartbeat()
  }

  #onAppend({ commitIndex, entries, from, prevIndex, prevTerm, term }, sender, now) {
    if (term === this.term) Object.assign(this, { role: "follower", leader: from, timerResetAt: now })
    if (term < this.term || this.#termAt(prevIndex) !== prevTerm)
      return this.#send(sender, "appended", {
        success: false,
        index: Math.min(prevIndex - 1, this.log.length)
      })
    let index = prevIndex
    for (const entry of entries)
      if (this.#termAt(++index) !== entry.term) this.log.splice(index - 1, Infinity, entry)
    this.#commit(Math.min(commitIndex, index))
    this.#send(sender, "appended", { success: true, index })
  }

  /** `index` is the last entry that matches, or after a refusal the last that may. */
  #onAppended({ from, index, success, term }) {
    if (this.role !== "leader" || term !== this.term) return
    if (!success) return void this.nextIndex.set(from, Math.max(index, this.matchIndex.get(from)) + 1)
    if (index <= this.matchIndex.get(from)) return
    this.matchIndex.set(from, index)
    this.nextIndex.set(from, index + 1)
    const copies = 1 + this.peers.filter((peer) => this.matchIndex.get(peer) >= index).length
    const mayCommit = this.#termAt(index) === this.term || this.bug === "old term's entry committed"
    if (this.#isMajority(copies) && mayCommit) this.#commit(index)
    if (index < this.log.length) this.#replicate(from)
  }

  #onSubmit({ command }, sender) {
    if (this.role !== "leader") return this.#send(sender, "redirect", { leader: this.leader })
    this.clients.set(this.log.push({ term: this.term, command }), sender)
    this.heartbeat()
  }

  #replicate(peer) {
    const prevIndex = this.nextIndex.get(peer) - 1
    const entries = this.log.slice(prevIndex, prevIndex + maxEntriesInMessage)
    const { commitIndex } = this
    this.#send(peer, "append", { prevIndex, prevTerm: this.#termAt(prevIndex), entries, commitIndex })
  }

  #commit(index) {
    this.commitIndex = Math.max(this.commitIndex, index)
    while (this.lastApplied < this.commitIndex) {
      const { command } = this.log[this.lastApplied++]
      this.applied.add(command)
      if (this.role === "leader" && this.clients.has(this.lastApplied))
        this.#send(this.clients.get(this.lastApplied), "done", { command })
    }
  }

  #persist(term, votedFor) {
    Object.assign(this, { term, votedFor })
    Object.assign(this.disk, { term, votedFor })
  }

  #send(recipient, type, fields) {
    this.outbox.push([recipient, { type, from: this.name, term: this.term, ...fields }])
  }

  #termAt(index) {
    return index <= 0 ? 0 : this.log[index - 1]?.term
  }

  #isMajority(count) {
    return 2 * count > this.peers.length + 1
  }
}
