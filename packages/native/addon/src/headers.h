// The system headers whose constants the addon exports.
#pragma once

#ifndef __linux__
#error "sockstate supports only Linux: its reactor is built on epoll."
#endif

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <netinet/udp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
