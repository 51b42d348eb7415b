#pragma once

#include "core/commands/rack_mirror.h"
#include "core/rack/rack.h"
#include "core/remote/mqtt/link.h"

#include <QJsonObject>
#include <QTimer>

namespace rackpanel {
class ScheduleRecord;
}

namespace rackpanel::mqtt {

/// Keeps the broker's retained topics equal to the rack's confirmed state, for one connection.
class Publisher : public QObject
{
    Q_OBJECT

public:
    /// `oldPrefix` is the discovery prefix of the last run.
    Publisher(Rack &rack, ScheduleRecord &schedule, Link &link, QString oldPrefix);

    /// Publishes everything, and clears whatever else is retained under the topic.
    void startOver();
    /// Publishes pending changes now, instead of on the next event loop iteration.
    void flush();
    /// Call one of these last. signOff() marks every state unknown; clearAll() deletes every topic.
    void signOff();
    void clearAll();
    /// The packet size of the largest discovery message that has not come back yet, or 0.
    qsizetype largestUnheard() const;

signals:
    /// Some seconds after discovery messages were sent, the topics of those that never came back.
    void discoveryChecked(const QStringList &unheard);

private:
    /// All of the rack file that a device's topics and discovery message are made from.
    using Labels = QMap<LabelKind, QMap<int, QString>>;
    using Shape = std::tuple<QString, bool, QString, const Model *, Labels, Labels>;
    /// A device, or with an empty id the rack itself, as it was last published.
    struct Part
    {
        Shape shape;
        QSet<QString> topics;
    };

    void publishAll();
    void noteEdit();
    void flushSoon();
    void hear(const Message &message);
    void survey(const QStringList &filters);
    void surveyConfigs(const QString &level);
    void publishPart(const QString &id);
    void publishConfig(const QString &id, QJsonObject config);
    void publishDevice(const DeviceConfig &config, bool isKnown);
    void publishAlerts();
    void publishPresets();
    void publishSchedule();
    void publishButton(const QString &id, int button, bool down);
    /// Publishes a retained payload if it has changed. An empty payload clears the topic.
    void retain(const QString &topic, const QByteArray &payload);

    Rack &m_rack;
    ScheduleRecord &m_schedule;
    Link &m_link;
    RackMirror m_mirror{m_rack};
    /// The topic and discovery prefix at the time of connecting.
    QString m_topic;
    QString m_prefix;
    QString m_oldPrefix;
    QTimer m_soon;
    QSet<QString> m_changedDevices;
    QHash<QString, Part> m_parts;
    /// The parts to publish anew. A large rack takes several turns of the loop.
    QSet<QString> m_outdated;
    /// Those whose last discovery message removed a component, and must be sent again without it.
    QSet<QString> m_removing;

    QHash<QString, QByteArray> m_retained;
    /// The topics that the rack has now.
    QSet<QString> m_wanted;
    QStringList m_presetNames;
    /// The components that Home Assistant may know, by discovery topic.
    QHash<QString, QJsonObject> m_components;
    QTimer m_afterRemoval;
    QTimer m_afterRestart;
    /// The discovery payloads that the broker has yet to send back, by topic.
    QHash<QString, QByteArray> m_unheard;

    /// Filters that are subscribed briefly, to find topics that earlier runs left retained.
    QSet<QString> m_surveyed;
    QTimer m_surveyEnd;
};

} // namespace rackpanel::mqtt
