#include "ui/desk/device_handle.h"

#include "core/model/comparison.h"
#include "ui/style/icons.h"

#include <QMenu>

namespace rackpanel::ui {

DeviceHandle::DeviceHandle(Desk &desk, const QString &id)
    : m_desk(desk), m_config(*desk.config().device(id)), m_unit(desk.state().device(id).unit)
{
    connect(&desk.seat(), &Seat::deviceChanged, this, [this](const QString &which) {
        if (which == this->id() || m_config.followers.contains(which))
            emit changed();
    });
    connect(&desk.stage(), &Stage::changed, this, &DeviceHandle::changed);
    connect(&desk.preview(), &Stage::changed, this, &DeviceHandle::changed);

    connect(&desk, &Desk::levelsChosen, this, &DeviceHandle::reconfigure);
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

QStringList DeviceHandle::chosenLevels() const
{
    QStringList chosen = levels();
    chosen.removeIf([this](const QString &level) { return !m_desk.isChosen(level); });
    return chosen.isEmpty() ? levels() : chosen;
}

void DeviceHandle::setChosen(const QString &level, bool chosen)
{
    m_desk.setChosen(level, chosen || chosenLevels().size() == 1);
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

QString DeviceHandle::obstacle(int number) const
{
    for (const QString &level : chosenLevels()) {
        const DeviceConfig *device = level == id() ? &m_config : m_desk.config().device(level);
        if (QString reason = device ? m_desk.state().obstacle(*device, number) : QString();
            !reason.isEmpty())
            return reason;
    }
    return {};
}

QStringList DeviceHandle::stagedOn(int number, const Action &action) const
{
    QStringList staged = levels();
    staged.removeIf(
        [&](const QString &level) { return m_desk.stage().staged(level, number) != action; });
    return staged;
}

bool DeviceHandle::isStagedAnywhere(int number) const
{
    return std::ranges::any_of(levels(), [&](const QString &level) {
        return m_desk.stage().staged(level, number).has_value();
    });
}

bool DeviceHandle::isPreviewed(int number, const Action &action) const
{
    return std::ranges::any_of(levels(), [&](const QString &level) {
        return m_desk.preview().staged(level, number) == action && obstacle(number).isEmpty()
               && !holds({level, number, action}, m_desk.state());
    });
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
    return action && isPreviewed(number, *action) ? action : std::nullopt;
}

void DeviceHandle::addLockAction(QMenu &menu, int number) const
{
    if (!m_desk.mayEdit())
        return;
    const bool locked = !obstacle(number).isEmpty();
    const bool claimed = state().claims.contains(number) && !m_config.locked.contains(number);
    const QString text = claimed  ? tr("Release the &Lock of %1").arg(state().claims.value(number))
                         : locked ? tr("Un&lock")
                                  : tr("&Lock");
    menu.addAction(icon(locked ? "unlock" : "lock"), text, this,
                   [this, number] { toggleLock(number); });
}

void DeviceHandle::toggleLock(int number) const
{
    const bool locks = obstacle(number).isEmpty();
    for (const QString &level : m_desk.mayEdit() ? chosenLevels() : QStringList())
        m_desk.setLocked(level, number, locks);
}

} // namespace rackpanel::ui
