#include "core/rack/device_pool.h"

#include "core/base/text.h"
#include "core/device/matrix_switcher.h"
#include "core/device/relay_card.h"
#include "core/sim/simulated_line.h"

namespace rackpanel {

DevicePool::~DevicePool()
{
    clear();
}

bool DevicePool::reconcile(const RackConfig &config)
{
    QList<Link> oldLinks = std::exchange(m_links, {});
    QHash<QString, Device *> oldDevices = std::exchange(m_devices, {});
    QList<std::pair<const DeviceConfig *, Link>> wanted;
    int simulatedLinks = 0;
    for (const LinkConfig &linkConfig : config.links) {
        if (linkConfig.devices.isEmpty())
            continue;
        const bool simulated = portKind(linkConfig.port) == PortKind::Simulated;
        // All simulated links have the same port name, so only their devices tell them apart.
        const auto isSame = [&](const Link &old) {
            const auto wasOnIt = [&](const DeviceConfig &each) {
                return oldDevices.contains(each.id) && &oldDevices[each.id]->line() == old.line;
            };
            return old.port == linkConfig.port
                   && old.line->format().protocol == linkConfig.format().protocol
                   && old.line->format().baud == linkConfig.format().baud
                   && (!simulated || std::ranges::any_of(linkConfig.devices, wasOnIt));
        };
        const qsizetype place = std::ranges::find_if(oldLinks, isSame) - oldLinks.begin();
        const Link link = place < oldLinks.size() ? oldLinks.takeAt(place) : createLink(linkConfig);
        m_links << link;
        link.line->setName(simulated ? linkConfig.port + ' ' + num(++simulatedLinks)
                                     : linkConfig.port);
        link.line->setSettings(linkConfig.settings);
        for (const DeviceConfig &each : linkConfig.devices) {
            const Device *old = oldDevices.value(each.id);
            if (old && &old->line() == link.line && &old->model() == each.model
                && old->machine() == each.machine && old->isSetAside() == each.hasUnclearMachine())
                m_devices[each.id] = oldDevices.take(each.id);
            else
                wanted.append({&each, link});
        }
    }

    // The old ones go first, since the new may need their port or machine number. They are deleted
    // later because the edit may have come from within one of their signals.
    for (const Link &link : std::as_const(m_links)) {
        for (const Device *old : std::as_const(oldDevices)) {
            const auto sharesItsUnit = [old](const Device *kept) {
                return &kept->line() == &old->line() && kept->machine() == old->machine();
            };
            if (link.simulation && &old->line() == link.line
                && std::ranges::none_of(m_devices, sharesItsUnit))
                link.simulation->remove(old->machine());
        }
    }
    for (Device *old : std::as_const(oldDevices)) {
        old->disconnect();
        old->retire();
        old->deleteLater();
    }
    for (const Link &old : std::as_const(oldLinks)) {
        old.line->close();
        old.line->deleteLater();
    }
    for (const auto &[each, link] : wanted) {
        m_devices[each->id] = createDevice(*each, link);
        if (each->hasUnclearMachine())
            m_devices[each->id]->setAside(tr("Its machine number is not understood."));
        emit added(each->id, m_devices[each->id]);
    }
    return !wanted.isEmpty() || !oldDevices.isEmpty();
}

DevicePool::Link DevicePool::createLink(const LinkConfig &config)
{
    const Codec &codec = *config.devices.first().model->codec;
    const LineFormat format = config.format();
    const auto lineOver = [&](std::unique_ptr<Transport> transport) {
        return new Line(config.port, std::move(transport), codec, m_clock, format.baud, this);
    };
    if (portKind(config.port) != PortKind::Simulated)
        return {config.port, lineOver(m_connector(config.port, format.baud))};
    auto transport = std::make_unique<SimulatedLine>(format, m_clock);
    SimulatedLine *simulation = transport.get();
    return {config.port, lineOver(std::move(transport)), simulation};
}

Device *DevicePool::createDevice(const DeviceConfig &config, const Link &link)
{
    if (link.simulation)
        link.simulation->add(*config.model, config.machine);
    if (config.model->isSwitcher())
        return new MatrixSwitcher(*config.model, config.machine, *link.line, link.line);
    return new RelayCard(*config.model, *link.line, link.line);
}

SimulatedDevice *DevicePool::simulator(const QString &id) const
{
    const Device *found = device(id);
    for (const Link &link : m_links) {
        if (found && link.simulation && link.line == &found->line())
            return link.simulation->device(found->machine());
    }
    return nullptr;
}

QList<Line *> DevicePool::lines() const
{
    QList<Line *> all;
    for (const Link &link : m_links)
        all << link.line;
    return all;
}

} // namespace rackpanel
