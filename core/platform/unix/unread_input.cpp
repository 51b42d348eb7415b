#include "core/platform/unread_input.h"
#include "core/platform/library_socket.h"

#include <sys/socket.h>
#include <unistd.h>
#include <utility>

namespace rackpanel {

UnreadInput::UnreadInput(qintptr socket) : m_duplicate(duplicateSocket(socket)) {}

QByteArray UnreadInput::read(qsizetype most) const
{
    QByteArray bytes(most, Qt::Uninitialized);
    bytes.truncate(::recv(static_cast<int>(m_duplicate), bytes.data(), most, MSG_DONTWAIT));
    return bytes;
}

void UnreadInput::release()
{
    if (m_duplicate >= 0)
        ::close(static_cast<int>(std::exchange(m_duplicate, -1)));
}

} // namespace rackpanel
