#pragma once

#include "core/remote/mqtt/session.h"

#include <QSemaphore>

namespace rackpanel::mqtt {

/// A Session on a thread of its own. No call here waits for it, so a slow name server or broker
/// delays no serial line.
class Link : public QObject
{
    Q_OBJECT

public:
    explicit Link(const Session::Options &options);
    /// Closes the session, which then ends by itself.
    ~Link() override;

    void publish(const QString &topic, const QByteArray &payload, bool retain = false);
    void subscribe(const QStringList &filters, Retained retained = Retained::FromBefore);
    void unsubscribe(const QStringList &filters);
    void close();
    /// Closes, and does wait a moment. It is for the program's end.
    void closeAndWait();

signals:
    // See Session.
    void connected();
    void received(const rackpanel::mqtt::Message &message);
    void subscriptionRefused(const QString &filter);
    void unsubscribed();
    void ended(const QString &reason);

private:
    void post(const std::function<void(Session &)> &call);

    /// Both may outlive this, and then delete themselves. Null if there could be no session.
    QThread *m_thread = nullptr;
    Session *m_session = nullptr;
    std::shared_ptr<QSemaphore> m_end = std::make_shared<QSemaphore>();
};

} // namespace rackpanel::mqtt
