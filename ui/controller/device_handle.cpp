#include "ui/controller/device_handle.h"

#include "core/model/comparison.h"
#include "ui/style/icons.h"

#include <QMenu>

namespace rackpanel::ui {

DeviceHandle::DeviceHandle(WindowController &controller, const QString &id)
    : m_controller(controller),
      m_config(*controller.config().device(id)),
      m_unit(controller.state().device(id).unit)
{
    connect(&controller.seat(), &Seat::deviceChanged, this, [this](const QString &which) {
        if (which == this->id() || m_config.followers.contains(which))
            emit changed();
    });
    connect(&controller.stage(), &Stage::changed, this, &DeviceHandle::changed);
    connect(&controller.preview(), &Stage::changed, this, &DeviceHandle::changed);

    connect(&controller, &WindowController::levelsChosen, this, &DeviceHandle::reconfigure);
    connect(&controller, &WindowController::modeChanged, this, &DeviceHandle::reconfigure);
    connect(&controller.seat(), &Seat::configChanged, this, &DeviceHandle::reconfigure);
}

void DeviceHandle::reconfigure()
{
    if (state().unit != m_unit) {
        m_gone = true;
        emit gone();
        return;
    }
    m_config = *m_controller.config().device(id());
    emit reconfigured();
    emit changed();
}

QStringList DeviceHandle::chosenLevels() const
{
    QStringList chosen = levels();
    chosen.removeIf([this](const QString &level) { return !m_controller.isChosen(level); });
    return chosen.isEmpty() ? levels() : chosen;
}

bool DeviceHandle::isSplit(int output) const
{
    QSet<int> inputs;
    for (const QString &level : levels()) {
        if (const Reading own = state(level).reading(output); own.confirmed && !own.pending)
            inputs << *own.confirmed;
    }
    return inputs.size() > 1;
}

bool DeviceHandle::isOnline() const
{
    return std::ranges::any_of(levels(),
                               [this](const QString &level) { return state(level).isOnline(); });
}

Reading DeviceHandle::reading(int number) const
{
    Reading all = state().reading(number);
    for (const QString &follower : m_config.followers) {
        const Reading own = state(follower).reading(number);
        all = {own.confirmed == all.confirmed ? all.confirmed : std::nullopt,
               own.lastKnown == all.lastKnown ? all.lastKnown : std::nullopt,
               all.pending ? all.pending : own.pending, all.failed ? all.failed : own.failed};
    }
    return all;
}

QString DeviceHandle::lockReason(int number) const
{
    for (const QString &level : chosenLevels()) {
        if (QString reason = m_controller.state().lockReason(level, number); !reason.isEmpty())
            return reason;
    }
    return {};
}

QStringList DeviceHandle::stagedOn(int number, const Action &action) const
{
    QStringList staged = levels();
    staged.removeIf(
        [&](const QString &level) { return m_controller.stage().staged(level, number) != action; });
    return staged;
}

bool DeviceHandle::isStagedAnywhere(int number) const
{
    return std::ranges::any_of(levels(), [&](const QString &level) {
        return m_controller.stage().staged(level, number).has_value();
    });
}

bool DeviceHandle::isPreviewed(int number, const Action &action) const
{
    return std::ranges::any_of(levels(), [&](const QString &level) {
        return m_controller.preview().staged(level, number) == action
               && lockReason(number).isEmpty()
               && !holds({level, number, action}, m_controller.state());
    });
}

std::optional<std::chrono::seconds> DeviceHandle::remaining(int relay) const
{
    return m_controller.state().remaining(state().id, relay);
}

std::optional<std::chrono::seconds> DeviceHandle::delay(int relay) const
{
    const QMap<int, std::chrono::seconds> &delays = state().card.delays;
    return delays.contains(relay) ? std::optional(delays[relay]) : std::nullopt;
}

QString DeviceHandle::offlineReason() const
{
    if (!m_controller.seat().isConnected())
        return m_controller.seat().contact().trouble;
    if (isOnline())
        return {};
    return model().isSwitcher() ? tr("The device is offline.") : tr("The card is offline.");
}

std::optional<Action> DeviceHandle::previewed(int number) const
{
    const std::optional<Action> action = m_controller.preview().staged(id(), number);
    return action && isPreviewed(number, *action) ? action : std::nullopt;
}

void DeviceHandle::addLockAction(QMenu &menu, int number) const
{
    if (!m_controller.mayEdit())
        return;
    const bool locked = !lockReason(number).isEmpty();
    const bool claimed = state().clientLocks.contains(number) && !state().locked.contains(number);
    const QString text = claimed
                             ? tr("Release the &Lock of %1").arg(state().clientLocks.value(number))
                         : locked ? tr("Un&lock")
                                  : tr("&Lock");
    menu.addAction(icon(locked ? "unlock" : "lock"), text, this,
                   [this, number] { toggleLock(number); });
}

void DeviceHandle::toggleLock(int number) const
{
    const bool locks = lockReason(number).isEmpty();
    for (const QString &level : m_controller.mayEdit() ? chosenLevels() : QStringList())
        m_controller.setLocked(level, number, locks);
}

} // namespace rackpanel::ui
