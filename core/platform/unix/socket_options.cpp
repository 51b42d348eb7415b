#include "core/platform/socket_options.h"
#include "core/platform/library_socket.h"

#include <cerrno>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

namespace rackpanel {
namespace {

template <typename Value>
void setOption(qintptr socket, int level, int name, Value value)
{
    ::setsockopt(static_cast<int>(socket), level, name, &value, sizeof value);
}

} // namespace

void setDropsUnsentOnClose(qintptr socket, bool drops)
{
    setOption(socket, SOL_SOCKET, SO_LINGER, linger{.l_onoff = drops ? 1 : 0, .l_linger = 0});
}

void giveUpAfter(qintptr socket, std::chrono::seconds patience)
{
    setOption(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
    setOption(socket, IPPROTO_TCP, TCP_KEEPIDLE, 1);
    setOption(socket, IPPROTO_TCP, TCP_KEEPINTVL, 1);
    setOption(socket, IPPROTO_TCP, TCP_USER_TIMEOUT,
              static_cast<unsigned>(std::chrono::milliseconds(patience).count()));
}

void acknowledgeAtOnce(qintptr socket)
{
    setOption(socket, IPPROTO_TCP, TCP_QUICKACK, 1);
}

bool hasReachedPeer(qintptr socket)
{
    tcp_info info{};
    socklen_t size = sizeof info;
    return ::getsockopt(static_cast<int>(socket), IPPROTO_TCP, TCP_INFO, &info, &size) == 0
           && info.tcpi_rtt > 0;
}

ConnectProgress connectProgress(qintptr socket)
{
    pollfd state{static_cast<int>(socket), POLLOUT | POLLRDHUP, 0};
    ::poll(&state, 1, 0);
    ConnectProgress progress{(state.revents & POLLOUT) != 0, (state.revents & POLLRDHUP) != 0};
    if ((state.revents & POLLHUP) != 0 && !hasReachedPeer(socket)) {
        socklen_t size = sizeof progress.error;
        ::getsockopt(state.fd, SOL_SOCKET, SO_ERROR, &progress.error, &size);
        // The library that owns the socket may have read, and so cleared, the error.
        if (progress.error == 0)
            progress.error = ECONNREFUSED;
    }
    return progress;
}

qintptr duplicateSocket(qintptr socket)
{
    return ::fcntl(static_cast<int>(socket), F_DUPFD_CLOEXEC, 0);
}

void shutDownSocket(qintptr socket)
{
    ::shutdown(static_cast<int>(socket), SHUT_RDWR);
}

bool hasUnacknowledged(qintptr socket)
{
    int bytes = 0;
    return ::ioctl(static_cast<int>(socket), TIOCOUTQ, &bytes) == 0 && bytes > 0;
}

} // namespace rackpanel
