// The same servers in plain C, as a ceiling: ceiling SERVER PATH
// TLS takes its key and certificate from identity.pem, beside the program.
#define _GNU_SOURCE
#include <libgen.h>
#include <openssl/ssl.h>

#include "common.h"

enum { kBatch = 32 };
static char buffers[kBatch][kChunk];

static int bound(int type, const char* where) {
  struct address address = parse_address(where);
  const int fd = must(socket(address.any.sa_family, type, 0), "socket");
  const int is_ip = address.any.sa_family == AF_INET;
  must(bind(fd, &address.any, address.size), "bind");
  if (type != SOCK_DGRAM) must(listen(fd, SOMAXCONN), "listen");
  if (is_ip && type == SOCK_STREAM) set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
  if (is_ip && type == SOCK_DGRAM) set_option(fd, SOL_SOCKET, SO_RCVBUF, kUdpBuffer);
  getsockname(fd, &address.any, &address.size);
  is_ip ? printf("%d\n", ntohs(address.ip.sin_port)) : puts(where);
  fflush(stdout);
  return fd;
}

static void connections(int listener, int close_after_one) {
  const int set = epoll_create1(0);
  watch(set, listener, listener);
  for (;;) {
    struct epoll_event events[kEvents];
    const int ready = epoll_wait(set, events, kEvents, -1);
    for (int i = 0; i < ready; i++) {
      const int fd = events[i].data.u64;
      if (fd == listener) {
        const int accepted = accept(listener, NULL, NULL);
        if (accepted >= 0) watch(set, accepted, accepted);
        continue;
      }
      const long count = read(fd, buffers, 4 * kChunk);
      if (count <= 0 || send(fd, buffers, count, MSG_NOSIGNAL) < 0 || close_after_one) close(fd);
    }
  }
}

// Echoes what has arrived, or goes on with the handshake. It gives whether the connection stays open.
static int echo_records(SSL* ssl, int close_after_one) {
  do {
    const int count = SSL_read(ssl, buffers, kChunk);
    if (count <= 0) return SSL_get_error(ssl, count) == SSL_ERROR_WANT_READ;
    for (int sent; (sent = SSL_write(ssl, buffers, count)) <= 0;) {
      if (SSL_get_error(ssl, sent) != SSL_ERROR_WANT_WRITE) return 0;
      poll(&(struct pollfd){SSL_get_fd(ssl), POLLOUT, 0}, 1, -1);
    }
  } while (!close_after_one && SSL_has_pending(ssl));
  if (close_after_one) SSL_shutdown(ssl);
  return !close_after_one;
}

static void tls_connections(const char* folder, int close_after_one) {
  SSL_CTX* context = SSL_CTX_new(TLS_server_method());
  must(chdir(folder), "chdir");
  if (SSL_CTX_use_certificate_chain_file(context, "identity.pem") != 1 ||
      SSL_CTX_use_PrivateKey_file(context, "identity.pem", SSL_FILETYPE_PEM) != 1)
    errx(1, "identity.pem cannot be loaded");
  SSL_CTX_set_read_ahead(context, 1);
  SSL_CTX_set_default_read_buffer_len(context, kChunk);
  const int listener = bound(SOCK_STREAM, "0"), set = epoll_create1(0);
  watch(set, listener, 0);
  for (;;) {
    struct epoll_event events[kEvents];
    const int ready = epoll_wait(set, events, kEvents, -1);
    for (int i = 0; i < ready; i++) {
      SSL* ssl = (SSL*)events[i].data.u64;
      if (ssl == NULL) {
        const int accepted = accept4(listener, NULL, NULL, SOCK_NONBLOCK);
        if (accepted < 0) continue;
        ssl = SSL_new(context);
        SSL_set_fd(ssl, accepted);
        SSL_set_accept_state(ssl);
        watch(set, accepted, (unsigned long)ssl);
      } else if (!echo_records(ssl, close_after_one)) {
        close(SSL_get_fd(ssl));
        SSL_free(ssl);
      }
    }
  }
}

// Pairs the connections as they come, and splices between them.
static void relays(int listener) {
  for (;;) {
    struct pollfd ends[2];
    int through[2];
    must(pipe(through), "pipe");
    fcntl(through[1], F_SETPIPE_SZ, 4 * kChunk);
    for (int i = 0; i < 2; i++) ends[i] = (struct pollfd){accept(listener, NULL, NULL), POLLIN, 0};
    for (long count = 1; count > 0 && poll(ends, 2, -1) > 0;) {
      for (int i = 0; i < 2 && count > 0; i++) {
        if (ends[i].revents == 0) continue;
        count = splice(ends[i].fd, NULL, through[1], NULL, 4 * kChunk, 0);
        if (count > 0 && splice(through[0], NULL, ends[1 - i].fd, NULL, count, 0) != count) count = 0;
      }
    }
    for (int i = 0; i < 2; i++) close(ends[i].fd), close(through[i]);
  }
}

static void packets(int listener) {
  for (;;) {
    const int fd = accept(listener, NULL, NULL);
    for (long count; (count = read(fd, buffers, kChunk)) > 0;) send(fd, buffers, count, MSG_NOSIGNAL);
    close(fd);
  }
}

static void singly(int fd) {
  for (;;) {
    struct address from = {.size = sizeof from.local};
    const long count = recvfrom(fd, buffers, kChunk, 0, &from.any, &from.size);
    if (count > 0) sendto(fd, buffers, count, 0, &from.any, from.size);
  }
}

static void in_batches(int fd, int offload) {
  if (offload) set_option(fd, IPPROTO_UDP, UDP_GRO, 1), set_option(fd, IPPROTO_UDP, UDP_SEGMENT, kDatagram);
  struct mmsghdr messages[kBatch];
  struct iovec vectors[kBatch];
  struct sockaddr_in peers[kBatch];
  for (;;) {
    for (int i = 0; i < kBatch; i++) {
      vectors[i] = (struct iovec){buffers[i], kChunk};
      messages[i].msg_hdr = (struct msghdr){peers + i, sizeof *peers, vectors + i, 1, NULL, 0, 0};
    }
    const int count = recvmmsg(fd, messages, kBatch, MSG_WAITFORONE, NULL);
    for (int i = 0; i < count; i++) vectors[i].iov_len = messages[i].msg_len;
    if (count > 0) sendmmsg(fd, messages, count, 0);
  }
}

int main(int argc, char** argv) {
  if (argc != 3) errx(2, "usage: ceiling SERVER PATH");
  const char *server = argv[1], *path = argv[2];
  raise_descriptor_limit();
  signal(SIGPIPE, SIG_IGN);
  // It echoes frames without looking at them.
  if (strcmp(server, "tcp") == 0 || strstr(server, "Frames")) connections(bound(SOCK_STREAM, "0"), 0);
  if (strcmp(server, "tcpRelay") == 0) relays(bound(SOCK_STREAM, "0"));
  if (strcmp(server, "tcpOnce") == 0) connections(bound(SOCK_STREAM, "0"), 1);
  if (strcmp(server, "tls") == 0) tls_connections(dirname(argv[0]), 0);
  if (strcmp(server, "tlsOnce") == 0) tls_connections(dirname(argv[0]), 1);
  if (strcmp(server, "unix") == 0) connections(bound(SOCK_STREAM, path), 0);
  if (strcmp(server, "seqpacket") == 0) packets(bound(SOCK_SEQPACKET, path));
  if (strcmp(server, "unixDatagram") == 0) singly(bound(SOCK_DGRAM, path));
  if (strcmp(server, "udp") == 0) singly(bound(SOCK_DGRAM, "0"));
  if (strcmp(server, "udpBatch") == 0) in_batches(bound(SOCK_DGRAM, "0"), 0);
  if (strcmp(server, "udpOffload") == 0) in_batches(bound(SOCK_DGRAM, "0"), 1);
  errx(2, "there is no server %s", server);
}
