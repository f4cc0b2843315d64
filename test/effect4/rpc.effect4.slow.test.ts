import * as NodeSocket from "@effect/platform-node/NodeSocket"
import * as NodeSocketServer from "@effect/platform-node/NodeSocketServer"
import * as rpc from "effect/rpc"
import * as bridge from "sockstate/effect4"
import { rpcSuite } from "../support/rpc.js"

rpcSuite({ ...rpc, NodeSocket, NodeSocketServer, bridge })
