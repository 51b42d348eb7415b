#pragma once

#include <QByteArray>

namespace rackpanel {

/// Keeps a socket's unread input within reach. When a write fails because the peer has gone, Qt
/// closes the socket at once, and with it whatever the peer sent last.
class UnreadInput
{
public:
    explicit UnreadInput(qintptr socket);
    ~UnreadInput() { release(); }
    Q_DISABLE_COPY_MOVE(UnreadInput)

    /// Never waits.
    QByteArray read(qsizetype most) const;
    /// The connection stays open until then.
    void release();

private:
    qintptr m_duplicate;
};

} // namespace rackpanel
