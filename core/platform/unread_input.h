#pragma once

#include <QByteArray>

namespace rackpanel {

/// Keeps a socket's unread input available. When a write fails because the peer has gone, Qt closes
/// the socket at once, which discards whatever the peer sent last.
class UnreadInput
{
public:
    explicit UnreadInput(qintptr socket);
    ~UnreadInput() { release(); }
    Q_DISABLE_COPY_MOVE(UnreadInput)

    /// Never waits.
    QByteArray read(qsizetype most) const;
    /// The connection stays open until this is called.
    void release();

private:
    qintptr m_duplicate;
};

} // namespace rackpanel
