#pragma once

#include "core/base/shared_task.h"
#include "core/storage/disk.h"

#include <QJsonObject>
#include <QObject>
#include <QSet>

namespace rackpanel {

class Rack;

/// Remembers which relays were on from one holder to the next, and logs those that have moved while
/// nobody held the rack. It serves the log alone: nothing is shown or switched by it.
class RelayMemory : public QObject
{
    Q_OBJECT

public:
    explicit RelayMemory(Rack &rack);

private:
    void note(const QString &id);
    void write(const SharedTask::Done &done);

    Rack &m_rack;
    QString m_path;
    /// ChannelSet::bits() by card. Empty until the file has been read.
    std::optional<QJsonObject> m_relaysOn;
    /// The cards that have reported to this holder.
    QSet<QString> m_met;
    SharedTask m_writing{[this](const SharedTask::Done &done) { write(done); }};
    std::unique_ptr<DiskQueue> m_queue;
};

} // namespace rackpanel
