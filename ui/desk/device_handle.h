#pragma once

#include "core/protocol/switcher_codec.h"
#include "ui/desk/desk.h"

#include <QPointer>

class QMenu;

namespace rackpanel::ui {

/// One device as a widget sees it. It stays safe to use after the device has left the rack.
class DeviceHandle : public QObject
{
    Q_OBJECT

public:
    DeviceHandle(Desk &desk, const QString &id);

    Desk &desk() const { return m_desk; }
    const QString &id() const { return m_config.id; }
    const DeviceConfig &config() const { return m_config; }
    const Model &model() const { return *m_config.model; }
    /// Null once the device has gone.
    Device *device() const { return m_device; }

    bool isOnline() const { return m_device && m_device->isOnline(); }
    Reading reading(int number) const { return m_device ? m_device->reading(number) : Reading(); }
    /// Why the output or relay is locked; empty if it is not.
    QString obstacle(int number) const { return m_desk.rack().locks().obstacle(m_config, number); }
    std::optional<Action> staged(int number) const { return m_desk.stage().staged(id(), number); }
    /// What the selected preset would change it to.
    std::optional<Action> previewed(int number) const;

    /// Adds Lock, Unlock or the release of a client's lock, as far as the mode allows.
    void addLockAction(QMenu &menu, int number) const;
    void toggleLock(int number) const;

signals:
    /// Anything above may be different.
    void changed();
    /// Labels, locks or the mode may be different. changed() follows.
    void reconfigured();
    void gone();

private:
    void reconfigure();

    Desk &m_desk;
    DeviceConfig m_config;
    QPointer<Device> m_device;
};

} // namespace rackpanel::ui
