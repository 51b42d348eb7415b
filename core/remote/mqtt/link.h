#pragma once

#include "core/remote/mqtt/session.h"

#include <QSemaphore>

namespace rackpanel::mqtt {

/// Runs a Session on its own thread, so that slow DNS or a slow broker delays no serial line.
class Link : public QObject
{
    Q_OBJECT

public:
    explicit Link(const Session::Options &options);
    /// Closes the session without waiting for it to end.
    ~Link() override;

    /// The size of the packet that would carry this.
    static qsizetype packetBytes(const QString &topic, const QByteArray &payload);
    /// 0 for no limit. A limit that the broker names replaces one that was set.
    qsizetype maxPacketBytes() const { return m_maxPacketBytes; }
    void setMaxPacketBytes(qsizetype most) { m_maxPacketBytes = most; }
    bool fits(const QString &topic, const QByteArray &payload) const;

    /// A message that does not fit is skipped, since the broker would hang up on it.
    void publish(const QString &topic, const QByteArray &payload, bool retain = false);
    void subscribe(const QStringList &filters, Retained retained = Retained::FromBefore);
    void unsubscribe(const QStringList &filters);
    void close();
    /// Closes the session and waits briefly for it to end. For use at program exit.
    void closeAndWait();

signals:
    void skipped(const QString &topic, qsizetype packetBytes);
    // Forwarded from Session.
    void connected();
    void received(const rackpanel::mqtt::Message &message);
    void subscriptionRefused(const QString &filter);
    void subscribed(const QString &filter);
    void ended(const QString &reason);

private:
    void post(const std::function<void(Session &)> &call);

    qsizetype m_maxPacketBytes = 0;
    /// Both may outlive this object, and then delete themselves. Null if Session::create() failed.
    QThread *m_thread = nullptr;
    Session *m_session = nullptr;
    std::shared_ptr<QSemaphore> m_end = std::make_shared<QSemaphore>();
};

} // namespace rackpanel::mqtt
