#pragma once

#include "core/base/clock.h"
#include "core/protocol/channel_set.h"

#include <QMap>
#include <QObject>

namespace rackpanel {

class Rack;
class RelayCard;
struct DeviceConfig;

/// Watches a live rack's relays for what happens between commands. It puts a new limit on a relay
/// that is on, switches off one that is past its limit, and raises an alert for a power cut.
class RelayWatch : public QObject
{
    Q_OBJECT

public:
    explicit RelayWatch(Rack &rack);

private:
    struct Limit
    {
        std::chrono::milliseconds length{};
        Duration setAt{};
    };
    struct Card
    {
        QMap<int, Limit> limits;
        /// Faults that have been reported and still persist.
        ChannelSet lost;
        ChannelSet overdue;
    };

    void takeInLimits(bool bindsNow);
    void inspectAll();
    void inspectLosses(const DeviceConfig &config, const RelayCard &card);
    /// Returns when the next relay will be past its limit.
    Duration inspectLimits(const DeviceConfig &config, const RelayCard &card);

    Rack &m_rack;
    QMap<QString, Card> m_cards;
    std::unique_ptr<Timer> m_timer;
};

} // namespace rackpanel
