import { nativeDriver } from "@sockstate/native"
import { closeSync, fstatSync, openSync } from "node:fs"
import { afterAll, expect, it } from "vitest"

const driver = nativeDriver()
const { AF_INET, EBADF, EFAULT, EINVAL, SOCK_DGRAM } = driver.constants as Record<string, number>
const fd = driver.socket(AF_INET!, SOCK_DGRAM!, 0)
afterAll(() => void driver.close(fd))

it("refuses an argument of the wrong type by position", () => {
  expect(() => driver.listen("3" as never, 1)).toThrow("Argument 1 must be a whole number")
  expect(() => driver.listen(fd, 1.5)).toThrow("Argument 2 must be a whole number")
  expect(() => driver.setsockopt(fd, -1, -1, new Uint16Array(8) as never)).toThrow(
    "Argument 4 must be a Uint8Array"
  )
})

it("refuses a window outside its buffer, and an address longer than any", () => {
  const bytes = new Uint8Array(8)
  expect([
    driver.recv(fd, bytes, 9, 0, 0),
    driver.recv(fd, bytes, 4, 5, 0),
    driver.send(fd, bytes, 1, 2 ** 31 - 1, 0)
  ]).toEqual([-EFAULT!, -EFAULT!, -EFAULT!])
  expect(driver.bind(fd, new Uint8Array(129))).toBe(-EINVAL!)
})

it("closes only descriptors that it owns", () => {
  const foreign = openSync(import.meta.filename, "r")
  expect(driver.close(foreign)).toBe(-EBADF!)
  expect(fstatSync(foreign).isFile()).toBe(true)
  closeSync(foreign)
})
