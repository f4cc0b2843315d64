// `npm run typecheck` compiles this against each major: the layer has the type of the one that it replaces.
import * as NodeClusterSocket from "@effect/platform-node/NodeClusterSocket"
import type * as Layer from "effect/Layer"
import { layerClusterSocket as ours } from "sockstate/cluster"

type Both<A, B> = [A, B] extends [B, A] ? true : false
declare const same: <A, B>(a: A, b: B) => Both<A, B>
const theirs = NodeClusterSocket.layer

same(ours(), theirs()) satisfies true
same(ours({ storage: "local" }), theirs({ storage: "local" })) satisfies true
same(ours({ storage: "byo", runnerHealth: "ping" }), theirs({ storage: "byo" })) satisfies true
same(ours({ clientOnly: true }), theirs({ clientOnly: true })) satisfies true
same(ours({ clientOnly: true, storage: "byo" }), theirs({ clientOnly: true, storage: "byo" })) satisfies true
same(ours({ clientOnly: true }), theirs()) satisfies false

declare const anyOfTheirs: Parameters<typeof theirs>[0]
ours(anyOfTheirs)

declare const needs: <A, E, R>(layer: Layer.Layer<A, E, R>) => R
declare const gives: <A, E, R>(layer: Layer.Layer<A, E, R>) => A
same(
  needs(ours({ storage: "local", runnerHealth: "k8s" })),
  gives(NodeClusterSocket.layerK8sHttpClient)
) satisfies true

// @ts-expect-error: mutual TLS needs an authority
ours({ tls: { key: "", cert: "" } })
