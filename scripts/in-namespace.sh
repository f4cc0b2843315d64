#!/bin/sh
# Runs a command in a new network namespace that reaches nothing else. It has lo and one link, near0
# (10.77.0.1 and .2, fd77::1 and ::2), on which 10.77.0.9 and fd77::9 drop every packet.
# Where no namespace can be made the command runs as it is, and the tests that need one skip.
set -eu
PATH="$PATH:/usr/sbin:/sbin"

if [ "${1:-}" != --inside ]; then
  for flags in --net "--map-root-user --net"; do
    if unshare $flags ip link add near0 type veth peer name far0 2>/dev/null; then
      exec unshare $flags sh "$0" --inside "$@"
    fi
  done
  exec "$@"
fi
shift

echo 0 >/proc/sys/net/ipv6/conf/default/accept_dad
ip link set lo up
ip link add near0 type veth peer name far0
echo 1 >/proc/sys/net/ipv6/conf/far0/disable_ipv6
ip address add 10.77.0.1/24 broadcast + dev near0
ip address add 10.77.0.2/24 dev near0
ip address add fd77::2/64 dev near0 nodad
ip address add fd77::1/64 dev near0 nodad
ip link set far0 up
ip link set near0 up
ip route add 224.0.0.0/4 dev near0
ip neighbour add 10.77.0.9 lladdr 02:00:00:00:00:09 dev near0
ip neighbour add fd77::9 lladdr 02:00:00:00:00:09 dev near0

SOCKSTATE_NAMESPACE=$(readlink /proc/self/ns/net) exec "$@"
