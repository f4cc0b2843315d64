// TypeScript's language service over one unsaved file of an app, which is what an editor asks.
import { join } from "node:path"
import ts from "typescript"

/** Opens an empty module in the folder `app`. `type` replaces its text. */
export const openInEditor = (app) => {
  const versions = [""]
  const file = join(app, "unsaved.ts")
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: ["node"], skipLibCheck: true }
  const readFile = (path) => (path === file ? versions.at(-1) : ts.sys.readFile(path))
  const service = ts.createLanguageService({
    ...ts.sys,
    readFile,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCurrentDirectory: () => app,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: (path) => (path === file ? String(versions.length) : "0"),
    getScriptSnapshot: (path) => {
      const content = readFile(path)
      return content === undefined ? undefined : ts.ScriptSnapshot.fromString(content)
    }
  })
  return { file, service, type: (text) => void versions.push(text) }
}
