// The load generator for TLS 1.3: tls SERVER_PID PORT RAMP SECONDS echo|once|bulk CONNECTIONS
// It checks every echoed byte, resumes no session, and polls without sleeping.
#include <openssl/ssl.h>

#include "meter.h"

enum { kPeriod = 251 };
static unsigned char pattern[kChunk + kPeriod], landing[kChunk];
static struct address server;
static SSL_CTX* context;
static int set, is_once, is_bulk;

static struct connection {
  SSL* ssl;
  long sent, received;
} all[kEvents];

// The count of bytes, zero if the call must be made again, or -1 at close_notify.
static int outcome(struct connection* c, int result) {
  if (result > 0) return result;
  const int error = SSL_get_error(c->ssl, result);
  if (error == SSL_ERROR_ZERO_RETURN) return -1;
  if (error != SSL_ERROR_WANT_READ && error != SSL_ERROR_WANT_WRITE) errx(1, "TLS failed with %d", error);
  return 0;
}

static void send_more(struct connection* c) {
  const int is_due = is_bulk ? c->sent - c->received < 16 * kChunk : c->sent == (is_once ? 0 : c->received);
  if (is_due)
    c->sent += outcome(c, SSL_write(c->ssl, pattern + c->sent % kPeriod, is_bulk ? kChunk : kSmall));
}

static void dial(struct connection* c) {
  const int fd = must(socket(AF_INET, SOCK_STREAM, 0), "socket");
  set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
  must(connect(fd, &server.any, server.size), "connect");
  fcntl(fd, F_SETFL, O_NONBLOCK);
  *c = (struct connection){.ssl = SSL_new(context)};
  SSL_set_fd(c->ssl, fd);
  SSL_set_connect_state(c->ssl);
  watch(set, fd, c - all);
  send_more(c);
}

// With a reset, so that no port is left in TIME_WAIT.
static void hang_up(struct connection* c) {
  const int fd = SSL_get_fd(c->ssl);
  setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
  close(fd);
  SSL_free(c->ssl);
}

static void step(struct connection* c) {
  const int size = is_bulk ? kChunk : kSmall;
  int count = 0;
  while (c->sent > 0 && (count = outcome(c, SSL_read(c->ssl, landing, sizeof landing))) > 0) {
    if (memcmp(landing, pattern + c->received % kPeriod, count) != 0) errx(1, "the echo differs");
    meter.messages += (c->received + count) / size - c->received / size;
    c->received += count;
    if (!SSL_has_pending(c->ssl)) break;
  }
  if (count >= 0) return send_more(c);
  if (!is_once || c->received != kSmall) errx(1, "the server closed a connection");
  hang_up(c);
  dial(c);
}

int main(int argc, char** argv) {
  if (argc != 7) errx(2, "usage: tls SERVER_PID PORT RAMP SECONDS echo|once|bulk CONNECTIONS");
  const int total = atoi(argv[6]);
  is_once = strcmp(argv[5], "once") == 0;
  is_bulk = strcmp(argv[5], "bulk") == 0;
  for (size_t i = 0; i < sizeof pattern; i++) pattern[i] = i % kPeriod;
  signal(SIGPIPE, SIG_IGN);
  server = parse_address(argv[2]);
  context = SSL_CTX_new(TLS_client_method());
  SSL_CTX_set_read_ahead(context, 1);
  SSL_CTX_set_default_read_buffer_len(context, is_bulk ? 2 * kChunk : 0);
  set = epoll_create1(0);
  start_meter(atoi(argv[1]), atof(argv[3]), atof(argv[4]));
  const double began = meter.now;
  for (int i = 0; i < total; i++) {
    dial(all + i);
    while (!is_once && all[i].sent == 0) step(all + i);
  }
  const double setup = seconds_on(CLOCK_MONOTONIC) - began;
  meter.start += setup;
  while (running()) {
    struct epoll_event events[kEvents];
    const int ready = is_bulk ? 0 : epoll_wait(set, events, kEvents, 0);
    for (int i = 0; i < ready; i++) step(all + events[i].data.u64);
    if (is_bulk) step(all);
  }
  for (int i = 0; i < total; i++) hang_up(all + i);
}
