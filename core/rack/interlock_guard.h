#pragma once

#include "core/base/clock.h"
#include "core/protocol/channel_set.h"

#include <QHash>
#include <QObject>

namespace rackpanel {

class Rack;

/// Watches for two members of an interlock being on, which a card's own buttons can bring about.
/// If it sees that happen, it switches the group off. If it only finds it so, it switches nothing.
/// Either way it raises an alarm.
class InterlockGuard : public QObject
{
    Q_OBJECT

public:
    InterlockGuard(Rack &rack, Clock &clock);

private:
    void inspect(const QString &id, bool isNews);
    void switchOff(const QString &id, ChannelSet group);

    Rack &m_rack;
    Clock &m_clock;
    /// For each card, the groups that have been reported and are still at fault.
    QHash<QString, ChannelSet> m_reported;
    /// Cards to look at again, once a stall's old events have passed.
    QStringList m_doubtful;
    std::unique_ptr<Timer> m_later;
};

} // namespace rackpanel
