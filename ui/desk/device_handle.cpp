#include "ui/desk/device_handle.h"

#include "core/rack/recall.h"
#include "ui/style/icons.h"

#include <QMenu>

namespace rackpanel::ui {

DeviceHandle::DeviceHandle(Desk &desk, const QString &id)
    : m_desk(desk), m_config(*desk.config().device(id)), m_device(desk.rack().device(id))
{
    connect(m_device, &Device::changed, this, &DeviceHandle::changed);
    connect(&desk.rack().locks(), &Locks::claimsChanged, this, &DeviceHandle::changed);
    connect(&desk.stage(), &Stage::changed, this, &DeviceHandle::changed);
    connect(&desk.preview(), &Stage::changed, this, &DeviceHandle::changed);

    connect(&desk, &Desk::modeChanged, this, &DeviceHandle::reconfigure);
    connect(&desk.rack(), &Rack::configChanged, this, &DeviceHandle::reconfigure);
}

void DeviceHandle::reconfigure()
{
    if (!m_device || m_desk.rack().device(id()) != m_device) {
        m_device.clear();
        emit gone();
        return;
    }
    m_config = *m_desk.config().device(id());
    emit reconfigured();
    emit changed();
}

std::optional<Action> DeviceHandle::previewed(int number) const
{
    const std::optional<Action> action = m_desk.preview().staged(id(), number);
    return action && obstacle(number).isEmpty() && !holds({id(), number, *action}, m_desk.rack())
               ? action
               : std::nullopt;
}

void DeviceHandle::addLockAction(QMenu &menu, int number) const
{
    if (!m_desk.mayEdit())
        return;
    const bool locked = !obstacle(number).isEmpty();
    const bool claimed = locked && !m_config.locked.contains(number);
    const QString text =
        claimed  ? tr("Release the &Lock of %1").arg(m_desk.rack().locks().claimant(id(), number))
        : locked ? tr("Un&lock")
                 : tr("&Lock");
    menu.addAction(icon(locked ? "unlock" : "lock"), text, this,
                   [this, number] { toggleLock(number); });
}

void DeviceHandle::toggleLock(int number) const
{
    if (m_desk.mayEdit())
        m_desk.setLocked(QString(id()), number, obstacle(number).isEmpty());
}

} // namespace rackpanel::ui
