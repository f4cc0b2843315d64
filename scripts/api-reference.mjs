// Writes the API reference to build/api, and fails if an export has no doc comment or a link in one is broken.
import { readFileSync } from "node:fs"
import { Application, Converter } from "typedoc"

const { exports } = JSON.parse(readFileSync("package.json", "utf8"))
// An entry for one namespace would only repeat its parent.
const parents = Object.entries(exports).filter(([name]) => !/\/[A-Z]/.test(name))
const sources = parents.flatMap(
  ([, { types }]) => types?.replace(/^\.\/dist\/(\w+)\/(.+)\.d\.ts$/, "packages/$1/src/$2.ts") ?? []
)

// Some entries are compiled against Effect 4, so there are two programs, whose results are merged.
const parts = {
  "build/api-effect3.json": ["tsconfig.docs.json", sources.filter((file) => !file.includes("effect4"))],
  "build/api-effect4.json": ["tsconfig.effect4.json", sources.filter((file) => file.includes("effect4"))]
}

const convert = async (options, write) => {
  const app = await Application.bootstrapWithPlugins({
    name: "sockstate",
    readme: "none",
    logLevel: "Warn",
    ...options
  })
  // A member such as `typeof net.connect` brings Node's comments, whose links lead into Node's own reference.
  app.converter.on(Converter.EVENT_CREATE_SIGNATURE, (_, signature, declaration) => {
    if (declaration?.getSourceFile().fileName.includes("/@types/node/")) delete signature.comment
  })
  const project = await app.convert()
  if (project === undefined) process.exit(1)
  await write(app, project)
  if (app.logger.hasWarnings() || app.logger.hasErrors()) process.exitCode = 1
}

for (const [file, [tsconfig, entryPoints]] of Object.entries(parts)) {
  const options = {
    tsconfig,
    entryPoints,
    alwaysCreateEntryPointModule: true,
    skipErrorChecking: true,
    disableSources: true,
    excludeExternals: true,
    // In a namespace with categories, only the functions have one.
    defaultCategory: "types",
    // Helper types that signatures mention are unexported on purpose.
    validation: { notDocumented: true, notExported: false, invalidLink: true },
    requiredToBeDocumented: ["Namespace", "Variable", "Function", "Class", "Interface", "TypeAlias"]
  }
  await convert(options, (app, project) => {
    app.validate(project)
    return app.generateJson(project, file)
  })
}
await convert({ entryPointStrategy: "merge", entryPoints: Object.keys(parts) }, (app, project) =>
  app.generateDocs(project, "build/api")
)
console.log("build/api/index.html")
