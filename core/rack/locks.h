#pragma once

#include "core/rack/records/activity_log.h"
#include "core/room/room_document.h"

namespace rackpanel {

/// The operator's locks, which are in the rack file, and the locks of Videohub clients, which end
/// with the program.
class Locks : public QObject
{
    Q_OBJECT

public:
    Locks(RoomDocument &document, ActivityLog &activity)
        : m_document(document), m_activity(activity)
    {
    }

    /// Empty if no client has locked the output.
    QString lockOwner(const QString &device, int number) const
    {
        return m_clientLocks.value({device, number});
    }
    /// Why `asker` may not change this output or relay; empty if it may.
    QString lockReason(const DeviceConfig &device, int number, const QString &asker = {}) const;

    /// The operator's locks, with those that are still being saved.
    ChannelSet lockedOn(const DeviceConfig &device) const;

    /// A lock applies at once, and is dropped if it cannot be saved. An unlock applies once it is
    /// saved, and also ends a client's lock. `saved` is as for RoomDocument::edit().
    void setLocked(const QString &id, ChannelSet numbers, bool locked, const Requester &by,
                   const RoomDocument::Done &saved);
    /// An empty `lockOwner` releases the lock.
    void setClientLock(const QString &device, int number, const QString &lockOwner,
                       const Requester &by);
    void releaseClientLocks();

signals:
    /// Not for a change of the rack file, which the document tells of.
    void changed(const QString &device);

private:
    RoomDocument &m_document;
    ActivityLog &m_activity;
    QMap<std::pair<QString, int>, QString> m_clientLocks;
    QList<std::pair<QString, ChannelSet>> m_beingSaved;
};

} // namespace rackpanel
