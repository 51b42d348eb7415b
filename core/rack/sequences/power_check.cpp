#include "core/rack/sequences/power_check.h"

#include "core/base/text.h"
#include "core/device/relay_card.h"
#include "core/rack/rack.h"

namespace rackpanel {

QString powerTrouble(const QSet<ChannelId> &poweredOn, const Rack &rack)
{
    QList<ChannelId> relays = poweredOn.values();
    std::ranges::sort(relays);
    for (const auto &[id, relay] : std::as_const(relays)) {
        const auto *card = qobject_cast<const RelayCard *>(rack.device(id));
        if (!card)
            continue;
        const DeviceConfig &config = *rack.config().device(id);
        const QString name = config.mention(LabelKind::Relay, relay);
        if (!card->isOnline())
            return Text::tr(
                       "%1 does not answer and may have lost power, so %2 may no longer be on.")
                .arg(config.title(), name);
        if ((card->lostRelays() | card->lostTimers()).contains(relay))
            return Text::tr("%1 seems to have lost power: %2 was switched on, and is off now.")
                .arg(config.title(), name);
    }
    return {};
}

} // namespace rackpanel
