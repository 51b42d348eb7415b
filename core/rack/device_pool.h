#pragma once

#include "core/config/rack_config.h"
#include "core/device/device.h"
#include "core/link/ports.h"

#include <QHash>

namespace rackpanel {

class SimulatedDevice;
class SimulatedLine;

/// The lines and devices that a rack file describes. An edit disturbs only those that it touches.
class DevicePool : public QObject
{
    Q_OBJECT

public:
    /// Makes the transport for a port that is not simulated.
    using Connector = std::function<std::unique_ptr<Transport>(const QString &port, int baud)>;

    DevicePool(Clock &clock, Connector connector)
        : m_clock(clock), m_connector(std::move(connector))
    {
    }
    ~DevicePool() override;

    /// Opens nothing. Returns whether any device or line came or went.
    bool reconcile(const RackConfig &config);
    /// Aborts what is under way and lets go of every port.
    void clear() { reconcile({}); }

    /// Null if there is none.
    Device *device(const QString &id) const { return m_devices.value(id); }
    /// Null unless the device is on a simulated link.
    SimulatedDevice *simulator(const QString &id) const;
    QList<Device *> devices() const { return m_devices.values(); }
    QList<Line *> lines() const;

signals:
    void added(const QString &id, rackpanel::Device *device);

private:
    struct Link
    {
        QString port;
        Line *line = nullptr;
        SimulatedLine *simulation = nullptr;
    };

    Link createLink(const LinkConfig &config);
    Device *createDevice(const DeviceConfig &config, const Link &link);

    Clock &m_clock;
    Connector m_connector;
    QList<Link> m_links;
    QHash<QString, Device *> m_devices;
};

} // namespace rackpanel
