#include "core/model/state.h"

#include "core/base/text.h"

namespace rackpanel {

const DeviceState &RackState::device(const QString &id) const
{
    static const DeviceState none;
    const auto found = devices.constFind(id);
    return found == devices.cend() ? none : *found;
}

std::optional<std::chrono::seconds> RackState::remaining(const QString &id, int relay) const
{
    const QMap<int, Duration> &ends = device(id).card.timerEnds;
    if (!ends.contains(relay))
        return std::nullopt;
    return std::chrono::ceil<std::chrono::seconds>(std::max(ends[relay] - clock->now(), 0us));
}

QString lockReasonText(bool lockedByOperator, const QString &lockOwner)
{
    if (lockedByOperator)
        return Text::tr("Locked by the operator.");
    return lockOwner.isEmpty() ? QString()
                               : Text::tr("Locked by the Videohub client at %1.").arg(lockOwner);
}

QString RackState::lockReason(const QString &id, int number) const
{
    return lockReasonText(device(id).locked.contains(number), device(id).clientLocks.value(number));
}

QStringList RackState::unknownStateReasons(const QStringList &ids) const
{
    QStringList lines;
    for (const QString &id : ids) {
        const DeviceState &state = device(id);
        if (!state.isOnline())
            lines << config.device(id)->title() + ": " + state.trouble;
        else if (std::ranges::any_of(state.readings,
                                     [](const Reading &each) { return !each.confirmed; }))
            lines << (config.device(id)->model->speaks2000Or3000() && !state.trouble.isEmpty()
                          ? Text::tr("%1 did not report everything. %2").arg(id, state.trouble)
                          : Text::tr("%1 did not report everything. Check that it is a %2.")
                                .arg(id, config.device(id)->model->name));
    }
    return lines;
}

} // namespace rackpanel
