#pragma once

#include "core/protocol/switcher_codec.h"
#include "ui/controller/window_controller.h"

class QMenu;

namespace rackpanel::ui {

/// One device as a widget sees it; a leader stands for all its levels. It stays safe to use after
/// the device has left the rack.
class DeviceHandle : public QObject
{
    Q_OBJECT

public:
    DeviceHandle(WindowController &controller, const QString &id);

    WindowController &controller() const { return m_controller; }
    const QString &id() const { return m_config.id; }
    const DeviceConfig &config() const { return m_config; }
    const Model &model() const { return *m_config.model; }
    bool isGone() const { return m_gone; }
    /// An empty state once the device has left the rack.
    const DeviceState &state() const { return state(id()); }

    /// The ids of the device and its followers.
    QStringList levels() const { return QStringList{id()} + m_config.followers; }
    /// The levels that a click switches, and whose locks count.
    QStringList chosenLevels() const;
    const DeviceState &state(const QString &level) const
    {
        return m_controller.state().device(m_gone ? QString() : level);
    }
    /// Whether two levels have confirmed different inputs.
    bool isSplit(int output) const;

    bool isOnline() const;
    /// A value counts as confirmed only if every level has confirmed it.
    Reading reading(int number) const;
    std::optional<std::chrono::seconds> remaining(int relay) const;
    std::optional<std::chrono::seconds> delay(int relay) const;
    /// Why the output or relay is locked; empty if it is not.
    QString lockReason(int number) const;
    /// Why nothing can be sent to the device; empty if it can.
    QString offlineReason() const;
    std::optional<Action> staged(int number) const
    {
        return m_controller.stage().staged(id(), number);
    }
    /// The levels for which this is staged.
    QStringList stagedOn(int number, const Action &action) const;
    bool isPreviewed(int number, const Action &action) const;
    bool isStagedAnywhere(int number) const;
    /// What the selected preset would set this output or relay to, if that is a change.
    std::optional<Action> previewed(int number) const;

    /// Adds Lock, Unlock or the release of a client's lock, as far as the mode allows.
    void addLockAction(QMenu &menu, int number) const;
    void toggleLock(int number) const;

signals:
    /// Any state of the device may have changed.
    void changed();
    /// Labels, locks or the mode may have changed. changed() follows.
    void reconfigured();
    void gone();

private:
    void reconfigure();

    WindowController &m_controller;
    DeviceConfig m_config;
    QString m_unit;
    bool m_gone = false;
};

} // namespace rackpanel::ui
