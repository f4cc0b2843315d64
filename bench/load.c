// The load generator: load PORT CONNECTIONS SIZE SECONDS
// Each connection keeps one message in flight and checks its echo. Prints messages per second.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <err.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

enum { kMaxSize = 1024, kMaxConnections = 1024 };

struct connection {
  int fd, received;
  unsigned char fill, echo[kMaxSize];
};

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static void send_next(struct connection* c, int size) {
  memset(c->echo, ++c->fill, size);
  c->received = 0;
  if (write(c->fd, c->echo, size) != size) err(1, "write");
}

int main(int argc, char** argv) {
  if (argc != 5) errx(2, "usage: load PORT CONNECTIONS SIZE SECONDS");
  const int count = atoi(argv[2]), size = atoi(argv[3]), on = 1, set = epoll_create1(0);
  if (count > kMaxConnections || size > kMaxSize) errx(2, "too many connections or bytes");
  const struct sockaddr_in server = {AF_INET, htons(atoi(argv[1])), {htonl(INADDR_LOOPBACK)}, {0}};
  static struct connection connections[kMaxConnections];
  for (struct connection* c = connections; c < connections + count; c++) {
    c->fd = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(c->fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (connect(c->fd, (const struct sockaddr*)&server, sizeof server) < 0) err(1, "connect");
    epoll_ctl(set, EPOLL_CTL_ADD, c->fd, &(struct epoll_event){EPOLLIN, {.ptr = c}});
    send_next(c, size);
  }
  const double start = now() + 3, end = start + atof(argv[4]);
  long messages = 0;
  for (double time; (time = now()) < end;) {
    struct epoll_event events[kMaxConnections];
    const int ready = epoll_wait(set, events, count, 100);
    for (int i = 0; i < ready; i++) {
      struct connection* c = events[i].data.ptr;
      const int got = read(c->fd, c->echo + c->received, size - c->received);
      if (got <= 0) errx(1, "the server closed a connection");
      if ((c->received += got) < size) continue;
      for (int at = 0; at < size; at++) {
        if (c->echo[at] != c->fill) errx(1, "the echo differs");
      }
      messages += time >= start;
      send_next(c, size);
    }
  }
  printf("%f\n", messages / (end - start));
}
