#pragma once

#include "core/seat/rack_lock.h"
#include "core/seat/seat_transport.h"

#include <QLocalSocket>
#include <QTimer>

namespace rackpanel {

/// Connects a seat to a rack that another process holds.
class SocketSeatTransport final : public SeatTransport
{
    Q_OBJECT

public:
    /// Starts to connect. An events::Contact follows: Good once the holder has greeted, or Ended if
    /// it cannot be reached or understood.
    explicit SocketSeatTransport(const RackLock &lock);
    ~SocketSeatTransport() override;

    void send(const SeatCall &call) override;
    bool wait(QDeadlineTimer deadline) override;

    /// The holder is of a version that this one cannot talk to.
    bool isIncompatible() const { return m_isIncompatible; }

private:
    void onReadable();
    void onGreeting(const QByteArray &line);
    void onSilence();
    void setContact(events::Contact::Kind kind, const QString &trouble = {});
    void end(const QString &trouble);

    QString m_holder;
    QString m_program;
    QLocalSocket m_socket;
    QTimer m_silence;
    /// Empty until the holder's greeting arrives.
    std::optional<events::Contact::Kind> m_contact;
    bool m_isIncompatible = false;
};

} // namespace rackpanel
