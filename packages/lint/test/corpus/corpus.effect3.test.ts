import { describe } from "vitest"
import { check } from "../support/cases.js"
import { correct } from "./correct.js"
import { caught, missed } from "./mistakes.js"

describe("a mistake is reported", () => check("either", caught))
describe("a correct program has no report", () => check("either", correct))
describe("a mistake that the manual lists as out of sight has no report", () => check("either", missed))
