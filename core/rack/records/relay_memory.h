#pragma once

#include "core/storage/state_file.h"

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

    Rack &m_rack;
    StateFile m_file;
    /// ChannelSet::bits() by card.
    QJsonObject m_relaysOn;
    /// The cards that have reported to this holder.
    QSet<QString> m_met;
};

} // namespace rackpanel
