#include "core/rack/locks.h"

namespace rackpanel {

QString lockText(const DeviceConfig &device, int number, bool locked)
{
    return (locked ? Locks::tr("%1, %2: locked") : Locks::tr("%1, %2: unlocked"))
        .arg(device.title(), device.mention(device.channelKind(), number));
}

QString obstacleText(bool lockedByOperator, const QString &claimant)
{
    if (lockedByOperator)
        return Locks::tr("Locked by the operator.");
    return claimant.isEmpty() ? QString()
                              : Locks::tr("Locked by the Videohub client at %1.").arg(claimant);
}

QString Locks::obstacle(const DeviceConfig &device, int number, const QString &asker) const
{
    const QString owner = claimant(device.id, number);
    return obstacleText(device.locked.contains(number), owner == asker ? QString() : owner);
}

Result<> Locks::setLocked(const QString &id, ChannelSet numbers, bool locked, const QString &by)
{
    // A copy, since `id` may belong to the configuration that is about to be replaced.
    QString device = id;
    m_document.refresh();
    const Result<const DeviceConfig *> found = m_document.config().resolve(device);
    if (!found)
        return found.error();
    device = (*found)->id;
    const ChannelSet before = (*found)->locked;
    const ChannelSet changing = locked ? numbers - before : numbers & before;
    if (!changing.isEmpty()) {
        Result<> saved = m_document.editDevice(device, [=](DeviceConfig &config) {
            config.locked = locked ? config.locked | numbers : config.locked - numbers;
        });
        if (!saved)
            return saved;
    }
    for (const int number : numbers.numbers()) {
        if (changing.contains(number))
            tell(device, number, locked, by);
        if (!locked)
            setClaim(device, number, {}, by);
    }
    return {};
}

void Locks::setClaim(const QString &device, int number, const QString &claimant, const QString &by)
{
    if (claimant == this->claimant(device, number))
        return;
    if (claimant.isEmpty())
        m_claims.remove({device, number});
    else
        m_claims[{device, number}] = claimant;
    emit claimsChanged(device);
    tell(device, number, !claimant.isEmpty(), by);
}

void Locks::tell(const QString &device, int number, bool locked, const QString &by)
{
    if (const DeviceConfig *config = m_document.config().device(device))
        m_activity.add({.text = lockText(*config, number, locked),
                        .by = by,
                        .device = device,
                        .number = number});
}

void Locks::releaseClaims()
{
    for (const auto &[device, number] : m_claims.keys())
        setClaim(device, number, {}, {});
}

} // namespace rackpanel
