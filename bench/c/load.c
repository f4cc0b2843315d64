// The load generator: load SERVER_PID ADDRESS RAMP SECONDS MODE [ACTIVE [CONNECTIONS]]
// It checks every echoed byte, and polls without sleeping, so that the server never pays to wake it.
#include "meter.h"

static struct address server;
// Any stretch of this is a payload. Its period is prime, so a shifted or repeated one differs.
enum { kPeriod = 251 };
static unsigned char pattern[4 * kChunk + kPeriod], landing[4 * kChunk];

static void check(const unsigned char* bytes, long length, long position) {
  if (memcmp(bytes, pattern + position % kPeriod, length) != 0) errx(1, "the echo differs");
}

static int dial(int type) {
  const int fd = must(socket(server.any.sa_family, type, 0), "socket");
  if (type == SOCK_STREAM && server.any.sa_family == AF_INET) set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
  must(connect(fd, &server.any, server.size), "connect");
  return fd;
}

// With a reset, so that no port is left in TIME_WAIT.
static void abort_connection(int fd) {
  setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
  close(fd);
}

static long receive(int fd, long room) {
  const long count = recv(fd, landing, room, MSG_DONTWAIT);
  if (count == 0) errx(1, "the server closed a connection");
  return count < 0 && errno == EAGAIN ? 0 : must(count, "recv");
}

struct connection {
  int fd;
  long sent, received;
  double sent_at;
};

static void send_small(struct connection* c) {
  c->sent += must(write(c->fd, pattern + c->sent % kPeriod, kSmall), "write");
}

static void take_echo(struct connection* c, long count) {
  check(landing, count, c->received);
  c->received += count;
}

// Each of the first `active` connections keeps one message in flight. The others are used once, then idle.
static void echo(int active, int total) {
  struct connection* all = calloc(total, sizeof *all);
  const int set = epoll_create1(0);
  const double began = meter.now;
  for (int i = total - 1; i >= 0; i--) {
    all[i].fd = dial(SOCK_STREAM);
    send_small(all + i);
    if (i < active) watch_edges(set, all[i].fd, i);
    while (i >= active && all[i].received < kSmall) take_echo(all + i, receive(all[i].fd, kSmall));
  }
  const double setup = seconds_on(CLOCK_MONOTONIC) - began;
  meter.start += setup;
  while (running()) {
    struct epoll_event events[kEvents];
    const int ready = epoll_wait(set, events, kEvents, active == 0 ? 10 : 0);
    for (int i = 0; i < ready; i++) {
      struct connection* c = all + events[i].data.u64;
      take_echo(c, receive(c->fd, kSmall));
      if (c->received < c->sent) continue;
      meter.messages++;
      if (active == 1) note_latency(c->sent_at);
      if (active == 1) c->sent_at = unpaused_time();
      send_small(c);
    }
  }
  for (int i = 0; i < total; i++) abort_connection(all[i].fd);
  free(all);
}

// Each connection keeps 16 frames in flight: a length of four bytes, and 64 more.
static void frames(int active) {
  enum { kFrames = 16, kFrame = 4 + kSmall };
  static unsigned char burst[kFrames * kFrame];
  for (int i = 0; i < kFrames; i++) {
    burst[i * kFrame + 3] = kSmall;
    memcpy(burst + i * kFrame + 4, pattern + i, kSmall);
  }
  static struct connection all[kEvents];
  const int set = epoll_create1(0);
  for (int i = 0; i < active; i++) {
    all[i].fd = dial(SOCK_STREAM);
    must(write(all[i].fd, burst, sizeof burst), "write");
    watch_edges(set, all[i].fd, i);
  }
  while (running()) {
    struct epoll_event events[kEvents];
    const int ready = epoll_wait(set, events, kEvents, 0);
    for (int i = 0; i < ready; i++) {
      struct connection* c = all + events[i].data.u64;
      const long count = receive(c->fd, sizeof burst - c->received);
      if (memcmp(landing, burst + c->received, count) != 0) errx(1, "the echo differs");
      if ((c->received += count) < (long)sizeof burst) continue;
      c->received = 0;
      meter.messages += kFrames;
      must(write(c->fd, burst, sizeof burst), "write");
    }
  }
  for (int i = 0; i < active; i++) abort_connection(all[i].fd);
}

// A message is a GET and its answer, on a connection that is kept alive.
static void hello(int active) {
  static const char request[] = "GET / HTTP/1.1\r\nHost: bench\r\n\r\n", ending[] = "\r\n\r\nhello";
  const int set = epoll_create1(0);
  for (int i = 0; i < active; i++) {
    const int fd = dial(SOCK_STREAM);
    must(write(fd, request, sizeof request - 1), "write");
    watch_edges(set, fd, fd);
  }
  while (running()) {
    struct epoll_event events[kEvents];
    const int ready = epoll_wait(set, events, kEvents, 0);
    for (int i = 0; i < ready; i++) {
      const long count = receive(events[i].data.u64, kChunk), tail = sizeof ending - 1;
      if (count < tail || memcmp(landing + count - tail, ending, tail) != 0) errx(1, "the answer differs");
      meter.messages++;
      must(write(events[i].data.u64, request, sizeof request - 1), "write");
    }
  }
}

static void redial(int set, struct connection* all, int index) {
  all[index] = (struct connection){.fd = dial(SOCK_STREAM)};
  send_small(all + index);
  watch(set, all[index].fd, index);
}

// A message is a connection: its echo, and then the server's close.
static void once(int active) {
  static struct connection all[kEvents];
  const int set = epoll_create1(0);
  for (int i = 0; i < active; i++) redial(set, all, i);
  while (running()) {
    struct epoll_event events[kEvents];
    const int ready = epoll_wait(set, events, kEvents, 0);
    for (int i = 0; i < ready; i++) {
      struct connection* c = all + events[i].data.u64;
      const long count = must(read(c->fd, landing, kSmall), "read");
      take_echo(c, count);
      if (count > 0) continue;
      if (c->received != kSmall) errx(1, "the server closed before its echo");
      abort_connection(c->fd);
      meter.messages++;
      redial(set, all, c - all);
    }
  }
}

// A message is 64 KiB of one stream. With two connections, what is sent on each arrives on the other.
static void bulk(int count) {
  struct connection all[2] = {0};
  for (int i = 0; i < count; i++) all[i].fd = dial(SOCK_STREAM);
  for (int i = 0; running(); i = (i + 1) % count) {
    struct connection* c = all + i;
    if (c->sent - c->received < 16 * kChunk) {
      const long sent = send(c->fd, pattern + c->sent % kPeriod, 4 * kChunk, MSG_DONTWAIT);
      c->sent += sent < 0 && errno == EAGAIN ? 0 : must(sent, "send");
    }
    meter.messages -= c->received / kChunk;
    take_echo(c, receive(all[count - 1 - i].fd, sizeof landing));
    meter.messages += c->received / kChunk;
  }
}

// Keeps `window` messages in flight, and sends `burst` of them with each call.
static void messages(int fd, int window, int burst) {
  static unsigned char outgoing[kChunk];
  for (int i = 0; i < kChunk / kDatagram; i++) memcpy(outgoing + i * kDatagram, pattern, kDatagram);
  long flying = 0;
  for (double heard = meter.now; running();) {
    while (flying + burst <= window && send(fd, outgoing, burst * kDatagram, MSG_DONTWAIT) > 0)
      flying += burst;
    for (long count; (count = receive(fd, kChunk)) > 0;) {
      heard = meter.now;
      if (count % kDatagram != 0 || memcmp(landing, outgoing, count) != 0) errx(1, "the echo differs");
      meter.messages += count / kDatagram;
      flying -= count / kDatagram;
      if (flying + burst <= window) break;
    }
    if (meter.now - heard > 0.2) meter.lost += flying, flying = 0, heard = meter.now;
  }
}

int main(int argc, char** argv) {
  if (argc < 6) errx(2, "usage: load SERVER_PID ADDRESS RAMP SECONDS MODE [ACTIVE [CONNECTIONS]]");
  const char* mode = argv[5];
  const int active = argc > 6 ? atoi(argv[6]) : 1;
  for (size_t i = 0; i < sizeof pattern; i++) pattern[i] = i % kPeriod;
  server = parse_address(argv[2]);
  raise_descriptor_limit();
  start_meter(atoi(argv[1]), atof(argv[3]), atof(argv[4]));

  if (strcmp(mode, "echo") == 0) {
    echo(active, argc > 7 ? atoi(argv[7]) : active);
  } else if (strcmp(mode, "frames") == 0) {
    frames(active);
  } else if (strcmp(mode, "hello") == 0) {
    hello(active);
  } else if (strcmp(mode, "once") == 0) {
    once(active);
  } else if (strcmp(mode, "bulk") == 0) {
    bulk(active == 2 ? 2 : 1);
  } else if (strcmp(mode, "seqpacket") == 0) {
    messages(dial(SOCK_SEQPACKET), active, 1);
  } else if (server.any.sa_family == AF_INET) {
    // With both offloads whatever the server does, so that the generator is never the limit.
    const int fd = dial(SOCK_DGRAM);
    set_option(fd, SOL_SOCKET, SO_RCVBUF, kUdpBuffer);
    set_option(fd, IPPROTO_UDP, UDP_SEGMENT, kDatagram);
    set_option(fd, IPPROTO_UDP, UDP_GRO, 1);
    messages(fd, active, 48);
  } else {
    const int fd = dial(SOCK_DGRAM);
    struct address own = server;
    sprintf(own.local.sun_path + strlen(own.local.sun_path), ".%d", getpid());
    must(bind(fd, &own.any, own.size), "bind");
    messages(fd, active, 1);
  }
}
