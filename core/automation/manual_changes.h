#pragma once

#include "core/automation/schedule_record.h"
#include "core/base/clock.h"

#include <QSet>

namespace rackpanel {

class Rack;
struct Movement;

/// Notes in the schedule's record what is set by anyone but the schedule, so that a run that has
/// had to wait does not undo it. The notes are saved only if an entry has `late`.
///
/// A device may be changed while nobody can see it. That counts from when it is noticed.
class ManualChanges : public QObject
{
public:
    ManualChanges(Rack &rack, ScheduleRecord &record);
    ~ManualChanges() override;
    Q_DISABLE_COPY_MOVE(ManualChanges)

private:
    void onConfigChanged();
    void onStarted(quint64 operation, const Request &request);
    void onFinished(const Report &report);
    void onMoved(const QString &id, const Movement &movement);
    void findUnseenChanges();
    /// Returns the notes that it replaces.
    ScheduleRecord::Channels noteSet(const QList<Change> &changes);
    /// `operation` is the one that has caused the change, if any has.
    void saveSoon(quint64 operation = 0);

    Rack &m_rack;
    ScheduleRecord &m_record;
    bool m_outlastsHolder = false;
    /// Set while a change is unsaved.
    std::optional<Duration> m_saveAt;
    Duration m_poweringUntil = Duration::min();
    /// For each request under way, the notes that it has replaced.
    QHash<quint64, ScheduleRecord::Channels> m_replaced;
    /// The devices that findUnseenChanges() has to look at.
    QSet<QString> m_changed;
    std::unique_ptr<Timer> m_looking;
    std::unique_ptr<Timer> m_saving;
};

} // namespace rackpanel
