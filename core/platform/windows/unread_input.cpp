#include "core/platform/unread_input.h"
#include "core/platform/windows/win32.h"

namespace rackpanel {

namespace {

qintptr duplicateOf(qintptr socket)
{
    WSAPROTOCOL_INFOW info{};
    if (WSADuplicateSocketW(static_cast<SOCKET>(socket), GetCurrentProcessId(), &info) != 0)
        return -1;
    return static_cast<qintptr>(WSASocketW(FROM_PROTOCOL_INFO, FROM_PROTOCOL_INFO,
                                           FROM_PROTOCOL_INFO, &info, 0,
                                           WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT));
}

} // namespace

UnreadInput::UnreadInput(qintptr socket) : m_duplicate(duplicateOf(socket)) {}

QByteArray UnreadInput::read(qsizetype most) const
{
    const auto socket = static_cast<SOCKET>(m_duplicate);
    u_long waiting = 0;
    if (ioctlsocket(socket, FIONREAD, &waiting) != 0 || waiting == 0)
        return {};
    QByteArray bytes(most, Qt::Uninitialized);
    bytes.truncate(recv(socket, bytes.data(), static_cast<int>(most), 0));
    return bytes;
}

void UnreadInput::release()
{
    if (m_duplicate >= 0)
        closesocket(static_cast<SOCKET>(std::exchange(m_duplicate, -1)));
}

} // namespace rackpanel
