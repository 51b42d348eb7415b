#include "ui/desk/device_handle.h"

#include "core/seat/comparison.h"
#include "ui/style/icons.h"

#include <QMenu>

namespace rackpanel::ui {

DeviceHandle::DeviceHandle(Desk &desk, const QString &id)
    : m_desk(desk), m_config(*desk.config().device(id)), m_unit(desk.state().device(id).unit)
{
    connect(&desk.seat(), &Seat::deviceChanged, this, [this](const QString &which) {
        if (which == this->id())
            emit changed();
    });
    connect(&desk.stage(), &Stage::changed, this, &DeviceHandle::changed);
    connect(&desk.preview(), &Stage::changed, this, &DeviceHandle::changed);

    connect(&desk, &Desk::modeChanged, this, &DeviceHandle::reconfigure);
    connect(&desk.seat(), &Seat::configChanged, this, &DeviceHandle::reconfigure);
}

void DeviceHandle::reconfigure()
{
    if (state().unit != m_unit) {
        m_gone = true;
        emit gone();
        return;
    }
    m_config = *m_desk.config().device(id());
    emit reconfigured();
    emit changed();
}

std::optional<std::chrono::seconds> DeviceHandle::remaining(int relay) const
{
    return m_desk.state().remaining(state().id, relay);
}

std::optional<std::chrono::seconds> DeviceHandle::delay(int relay) const
{
    const QMap<int, std::chrono::seconds> &delays = state().card.delays;
    return delays.contains(relay) ? std::optional(delays[relay]) : std::nullopt;
}

QString DeviceHandle::absence() const
{
    if (!m_desk.seat().isInTouch())
        return m_desk.seat().contact().trouble;
    if (isOnline())
        return {};
    return model().isSwitcher() ? tr("The device is offline.") : tr("The card is offline.");
}

std::optional<Action> DeviceHandle::previewed(int number) const
{
    const std::optional<Action> action = m_desk.preview().staged(id(), number);
    return action && obstacle(number).isEmpty() && !holds({id(), number, *action}, m_desk.state())
               ? action
               : std::nullopt;
}

void DeviceHandle::addLockAction(QMenu &menu, int number) const
{
    if (!m_desk.mayEdit())
        return;
    const bool locked = !obstacle(number).isEmpty();
    const bool claimed = locked && !m_config.locked.contains(number);
    const QString text = claimed  ? tr("Release the &Lock of %1").arg(state().claims.value(number))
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
