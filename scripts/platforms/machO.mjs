// What can be checked of a macOS addon without a Mac.
import assert from "node:assert/strict"

const [headerSize, segment, symbolTable] = [32, 0x19, 0x2]

function* loadCommands(file) {
  for (let left = file.readUInt32LE(16), at = headerSize; left > 0; left--, at += file.readUInt32LE(at + 4))
    yield { type: file.readUInt32LE(at), at }
}

export const assertMachO = (file) => {
  const commands = [...loadCommands(file)]

  // codesign adds a load command, and writes it over the code if there is no room.
  const text = commands.find(
    ({ at, type }) => type === segment && file.toString("latin1", at + 8, at + 15) === "__TEXT\0"
  )
  const firstSection = file.readUInt32LE(text.at + 72 + 48)
  assert.ok(firstSection - headerSize - file.readUInt32LE(20) >= 256, "there is no room to sign it")
  assert.ok(!file.includes(process.cwd()), "it holds the path where it was built")

  // The linker must leave Node's symbols undefined, and so would pass over those of a C++ library too.
  const { at } = commands.find(({ type }) => type === symbolTable)
  const [symbols, count, names] = [8, 12, 16].map((offset) => file.readUInt32LE(at + offset))
  const imported = Array.from({ length: count }, (_, index) => symbols + 16 * index)
    .filter((entry) => (file[entry + 4] & 0x0e) === 0)
    .map((entry) => names + file.readUInt32LE(entry))
    .map((start) => file.toString("latin1", start, file.indexOf(0, start)))
  assert.ok(imported.includes("_napi_create_function"))
  assert.deepEqual(
    imported.filter((name) => /^__Z|^___cxa_guard|^___gxx/.test(name)),
    []
  )
}
