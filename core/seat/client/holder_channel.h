#pragma once

#include "core/seat/channel.h"
#include "core/seat/rack_lock.h"

#include <QLocalSocket>
#include <QTimer>

namespace rackpanel {

/// A seat's way to a rack that another process holds.
class HolderChannel final : public Channel
{
    Q_OBJECT

public:
    /// Starts to connect. Contact is told from then on: good once the holder has greeted, and ended
    /// if it cannot be reached or understood.
    explicit HolderChannel(const RackLock &lock);
    ~HolderChannel() override;

    void send(const Query &query) override;
    bool wait(QDeadlineTimer deadline) override;

    /// The holder is of a version that this one cannot talk to.
    bool isEstranged() const { return m_estranged; }

private:
    void onReadable();
    void onGreeting(const QByteArray &line);
    void onSilence();
    void setContact(news::Contact::Kind kind, const QString &trouble = {});
    void end(const QString &trouble);

    QString m_holder;
    QLocalSocket m_socket;
    QTimer m_silence;
    /// Nothing until the greeting.
    std::optional<news::Contact::Kind> m_contact;
    bool m_estranged = false;
};

} // namespace rackpanel
