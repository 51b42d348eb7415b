#pragma once

#include "core/commands/rack_mirror.h"
#include "core/config/key_ring.h"
#include "core/rack/rack.h"
#include "core/remote/web/http_server.h"

#include <QTimer>

namespace rackpanel::web {

/// Sends each event stream the whole state, and then every change. It is idle without streams.
class EventFeed : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype maxStreams = 128;
    /// The heartbeat interval. A client that misses a few beats treats the state as unknown.
    static constexpr std::chrono::milliseconds beatPause{1000};

    /// See TapGuard::run().
    EventFeed(Rack &rack, QByteArray run);

    void open(HttpExchange &exchange, const WebKey &key);
    /// Closes every stream whose key is not in `keys`.
    void keepOnly(const QList<WebKey> &keys);
    /// See ServiceState::clients.
    QStringList clients() const;

signals:
    void clientsChanged();

private:
    struct Stream
    {
        HttpExchange *exchange = nullptr;
        WebKey key;
    };

    struct Failure
    {
        QString whole;
        QString brief;
    };

    void close(const QObject *exchange);
    /// Sends changes on the next event loop iteration, so that serial frames are not delayed.
    void tellSoon();
    void tell();
    void noteEnd(const Report &report);
    QByteArray stateEvent(const WebKey &key) const;
    QByteArray beatEvent() const;
    /// For `group`, see WebKey::group.
    Json presets(const QString &group) const;
    Json sequences(const QString &group) const;

    Rack &m_rack;
    QByteArray m_run;
    QList<Stream> m_streams;
    QTimer m_soon;
    QTimer m_beat;

    /// The state as last sent to the streams.
    RackMirror m_mirror{m_rack};
    /// By the keys' group, and then by subject.
    QHash<QString, QHash<QString, QByteArray>> m_told;

    /// Why each sequence's last run failed. The HTTP answer cannot say, since it is sent at once.
    QHash<QString, Failure> m_failures;
    bool m_areFailuresChanged = false;
};

} // namespace rackpanel::web
