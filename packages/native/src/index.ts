export * from "./Driver.js"
export { nativeDriver } from "./nativeDriver.js"
