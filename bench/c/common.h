// What the load generator and the C servers share.
#pragma once
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <netinet/udp.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

enum { kSmall = 64, kDatagram = 1200, kChunk = 65536, kUdpBuffer = 1 << 22, kEvents = 1024 };

struct address {
  union {
    struct sockaddr any;
    struct sockaddr_in ip;
    struct sockaddr_un local;
  };
  socklen_t size;
};

// A path, or a port on loopback.
static inline struct address parse_address(const char* text) {
  struct address address = {.size = sizeof address.ip};
  if (text[0] == '/') {
    address.local.sun_family = AF_UNIX;
    snprintf(address.local.sun_path, sizeof address.local.sun_path, "%s", text);
    address.size = sizeof address.local;
  } else {
    address.ip = (struct sockaddr_in){AF_INET, htons(atoi(text)), {htonl(INADDR_LOOPBACK)}, {0}};
  }
  return address;
}

static inline long must(long result, const char* what) {
  if (result < 0) err(1, "%s", what);
  return result;
}

static inline void set_option(int fd, int level, int name, int value) {
  must(setsockopt(fd, level, name, &value, sizeof value), "setsockopt");
}

static inline void watch(int set, int fd, unsigned long tag) {
  must(epoll_ctl(set, EPOLL_CTL_ADD, fd, &(struct epoll_event){EPOLLIN, {.u64 = tag}}), "epoll_ctl");
}

// For a reader that takes all that there is: epoll then need not look at the socket a second time.
static inline void watch_edges(int set, int fd, unsigned long tag) {
  must(epoll_ctl(set, EPOLL_CTL_ADD, fd, &(struct epoll_event){EPOLLIN | EPOLLET, {.u64 = tag}}),
       "epoll_ctl");
}

static inline void raise_descriptor_limit(void) {
  struct rlimit limit;
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}
