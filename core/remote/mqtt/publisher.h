#pragma once

#include "core/rack/rack.h"
#include "core/remote/mqtt/link.h"

#include <QJsonObject>
#include <QTimer>

namespace rackpanel::mqtt {

/// Keeps what the broker retains of a rack equal to what its devices have confirmed, for one
/// connection.
class Publisher : public QObject
{
    Q_OBJECT

public:
    /// `oldPrefix` is the discovery prefix of the last run.
    Publisher(Rack &rack, Link &link, QString oldPrefix);

    /// Publishes everything, and clears whatever else is retained under the topic.
    void startOver();
    /// What has changed. That also happens by itself once the loop turns.
    void flush();
    /// Each is the last call. After the first, every state is unknown; the second leaves no topic.
    void signOff();
    void clearAll();

private:
    void publishAll();
    void flushSoon();
    void hear(const Message &message);
    void survey(const QStringList &filters);
    void surveyConfigs(const QString &level);
    void publishLayout();
    void publishConfigs();
    void publishDevice(const DeviceConfig &config, bool isKnown);
    void publishAlerts();
    void publishButton(const QString &id, int button, bool down);
    /// Only if it differs. An empty payload clears the topic.
    void retain(const QString &topic, const QByteArray &payload);

    Rack &m_rack;
    Link &m_link;
    /// As they were on connecting.
    QString m_topic;
    QString m_prefix;
    QString m_oldPrefix;
    QTimer m_soon;
    QSet<QString> m_changedDevices;
    bool m_isLayoutChanged = true;

    QHash<QString, QByteArray> m_retained;
    /// The topics that the rack has now.
    QSet<QString> m_wanted;
    /// The components that Home Assistant may know, by config.
    QHash<QString, QJsonObject> m_components;
    QTimer m_afterRemoval;
    QTimer m_afterRestart;

    /// What earlier runs have left is read for a while after connecting.
    QSet<QString> m_surveyed;
    QTimer m_surveyEnd;
};

} // namespace rackpanel::mqtt
