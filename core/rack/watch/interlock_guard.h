#pragma once

#include "core/base/clock.h"
#include "core/protocol/channel_set.h"

#include <QHash>
#include <QObject>

namespace rackpanel {

class Rack;

/// Raises an alarm when two relays of an interlock are on, which a card's own buttons can cause. If
/// they are seen going on, the group is also switched off. If they are only found on, as after
/// connecting, nothing is switched.
class InterlockGuard : public QObject
{
    Q_OBJECT

public:
    explicit InterlockGuard(Rack &rack);

private:
    void inspect(const QString &id, bool isLiveChange);
    void switchOff(const QString &id, ChannelSet group);

    Rack &m_rack;
    /// For each card, the relays that have been reported and are still on together.
    QHash<QString, ChannelSet> m_reported;
    /// Cards to inspect again once the events that were buffered during a stall have passed.
    QStringList m_doubtful;
    std::unique_ptr<Timer> m_later;
};

} // namespace rackpanel
