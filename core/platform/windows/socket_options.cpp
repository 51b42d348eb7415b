#include "core/platform/socket_options.h"
#include "core/platform/windows/win32.h"

#include <mstcpip.h>

namespace rackpanel {

namespace {

/// TCP_MAXRT, which MinGW's headers lack: how many seconds to go on retransmitting.
constexpr int retransmitTimeOption = 5;

template <typename Value>
void setOption(qintptr socket, int level, int name, Value value)
{
    setsockopt(static_cast<SOCKET>(socket), level, name, reinterpret_cast<const char *>(&value),
               sizeof value);
}

} // namespace

void setDropsUnsentOnClose(qintptr socket, bool drops)
{
    setOption(socket, SOL_SOCKET, SO_LINGER, linger{.l_onoff = drops, .l_linger = 0});
}

void giveUpAfter(qintptr socket, std::chrono::seconds patience)
{
    // Windows always sends ten probes, the first after a second of silence.
    const auto probingMs = static_cast<ULONG>(std::chrono::milliseconds(patience).count()) - 1000;
    tcp_keepalive probes{.onoff = 1, .keepalivetime = 1000, .keepaliveinterval = probingMs / 10};
    DWORD size = 0;
    WSAIoctl(static_cast<SOCKET>(socket), SIO_KEEPALIVE_VALS, &probes, sizeof probes, nullptr, 0,
             &size, nullptr, nullptr);
    setOption(socket, IPPROTO_TCP, retransmitTimeOption, static_cast<DWORD>(patience.count()));
}

bool hasUnacknowledged(qintptr socket)
{
    DWORD version = 0;
    TCP_INFO_v0 info{};
    DWORD size = 0;
    // Bytes that wait for the peer's window to open are not in flight yet.
    return WSAIoctl(static_cast<SOCKET>(socket), SIO_TCP_INFO, &version, sizeof version, &info,
                    sizeof info, &size, nullptr, nullptr)
               == 0
           && (info.BytesInFlight > 0 || info.SndWnd == 0);
}

} // namespace rackpanel
