#pragma once

#include "core/commands/preset_summaries.h"
#include "core/config/key_ring.h"
#include "core/model/state.h"
#include "core/rack/rack.h"
#include "core/remote/web/http_server.h"

#include <QTimer>

namespace rackpanel::web {

/// Tells each event stream the whole state, and then what changes. With no stream it does nothing.
class EventFeed : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype maxStreams = 128;
    /// Silence for much longer tells a client that it no longer knows.
    static constexpr std::chrono::milliseconds beatPause{1000};

    /// See TapGuard::run().
    EventFeed(Rack &rack, QByteArray run);

    void open(HttpExchange &exchange, const WebKey &key);
    /// Ends the streams of all other keys.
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
        QString peer;
    };

    void close(const QObject *exchange);
    /// Changes are told once the loop turns, so that no frame waits for that.
    void tellSoon();
    void tell();
    void noteEnd(const Report &report);
    void rebuild();
    QByteArray stateEvent(const WebKey &key) const;
    QByteArray beatEvent() const;
    Json presets() const;

    Rack &m_rack;
    QByteArray m_run;
    QList<Stream> m_streams;
    QTimer m_soon;
    QTimer m_beat;

    /// As the streams have been told.
    RackState m_state;
    QHash<QString, QByteArray> m_told;
    PresetSummaries m_presets{m_rack};

    /// Why each sequence's last run fell short. Whoever started it has had their answer long
    /// before.
    QHash<QString, QString> m_failures;
    QSet<QString> m_changedDevices;
    bool m_arePresetsChanged = false;
    bool m_isAllChanged = true;
};

} // namespace rackpanel::web
