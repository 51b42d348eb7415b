#pragma once

#include "core/model/alert.h"
#include "core/model/change.h"
#include "core/storage/state_file.h"

#include <QMap>
#include <QObject>

namespace rackpanel {

/// A rack's alerts, and the unattended runs that are under way. Both are kept in a file that only
/// the holder writes, so the next holder knows of a run that a crash has cut short.
class AlertList : public QObject
{
    Q_OBJECT

public:
    /// Beyond this number, the oldest alert is dropped.
    static constexpr qsizetype maxAlerts = 100;
    static constexpr qsizetype longestText = 2000;

    struct Run
    {
        /// The requester, as text.
        QString by;
        /// An off for each relay that the run switches.
        QList<Change> offs;
    };

    /// Empty for a rack in memory.
    static QString pathFor(const QString &rackPath);
    /// Reads the file.
    AlertList(const QString &path, Disk &disk, Clock &clock);

    /// Oldest first.
    const QList<Alert> &all() const { return m_alerts; }
    /// Replaces an earlier alert of the same `kind`, and keeps that alert's id.
    void raise(const QString &text, const QString &kind);
    /// For troubles that last a while: `texts` has all that there are on the topic, by kind. It
    /// raises those that are new and returns them, and withdraws the alerts of those that are over.
    QStringList setStanding(const QString &topic, const QMap<QString, QString> &texts);
    /// Clears all alerts if `id` is empty. Fails for an unknown id; otherwise calls `saved`.
    Result<> clear(std::optional<int> id, const SharedTask::Done &saved);

    void noteStart(quint64 operation, const Run &run);
    /// Returns whether noteStart() was called for the operation.
    bool noteEnd(quint64 operation);
    /// The runs that an earlier holder never ended.
    const QList<Run> &interrupted() const { return m_interrupted; }
    void forgetInterrupted();

signals:
    void changed();

private:
    void save(const SharedTask::Done &saved = {});

    StateFile m_file;
    QList<Alert> m_alerts;
    int m_lastId = 0;
    /// By topic. One that somebody has cleared is not raised again while it lasts.
    QHash<QString, QStringList> m_standing;
    QMap<quint64, Run> m_running;
    QList<Run> m_interrupted;
};

} // namespace rackpanel
