#include "core/rack/locks.h"

#include "core/model/state.h"
#include "core/room/rack_changes.h"

namespace rackpanel {

QString Locks::lockReason(const DeviceConfig &device, int number, const QString &asker) const
{
    const QString owner = lockOwner(device.id, number);
    return lockReasonText(lockedOn(device).contains(number), owner == asker ? QString() : owner);
}

ChannelSet Locks::lockedOn(const DeviceConfig &device) const
{
    ChannelSet locked = device.locked | m_document.rulesOf(device).locked;
    for (const auto &[id, numbers] : m_beingSaved) {
        if (id == device.id)
            locked = locked | numbers;
    }
    return locked;
}

void Locks::setLocked(const QString &id, ChannelSet numbers, bool locked, const Requester &by,
                      const RoomDocument::Done &saved)
{
    const Result<const DeviceConfig *> found = m_document.config().resolve(id);
    if (!found) {
        saved(found.error());
        return;
    }
    const QString device = (*found)->id;
    const ChannelSet binding = locked ? numbers : ChannelSet();
    const auto conclude = [=, this](const Result<> &result) {
        m_beingSaved.removeOne(std::pair(device, binding));
        emit changed(device);
        for (const int number : result && !locked ? numbers.numbers() : QList<int>())
            setClientLock(device, number, {}, by);
        saved(result);
    };
    const auto change = [=](DeviceConfig &config) {
        config.locked = (config.locked - numbers) | binding;
    };
    m_beingSaved.append({device, binding});
    emit changed(device);
    m_document.refresh([=, this](const Result<> &) {
        // A file that need not change is left alone, so that this works on a full disk.
        const DeviceConfig *now = m_document.config().device(device);
        const bool isOnlyOne =
            std::ranges::count(m_beingSaved, device, &std::pair<QString, ChannelSet>::first) == 1;
        if (now && isOnlyOne && (now->locked & numbers) == binding)
            conclude({});
        else
            m_document.edit(deviceEdit(device, change), by, conclude);
    });
}

void Locks::setClientLock(const QString &device, int number, const QString &lockOwner,
                          const Requester &by)
{
    if (lockOwner == this->lockOwner(device, number))
        return;
    if (lockOwner.isEmpty())
        m_clientLocks.remove({device, number});
    else
        m_clientLocks[{device, number}] = lockOwner;
    emit changed(device);
    if (const DeviceConfig *config = m_document.config().device(device))
        m_activity.add({.text = lockText(*config, number, !lockOwner.isEmpty()),
                        .by = by,
                        .device = device,
                        .number = number});
}

void Locks::releaseClientLocks()
{
    for (const auto &[device, number] : m_clientLocks.keys())
        setClientLock(device, number, {}, {});
}

} // namespace rackpanel
