#include "app/host/held_rack.h"

#include "core/automation/button_actions.h"
#include "core/automation/scheduler.h"
#include "core/files/file_watch.h"
#include "core/files/preset_uses.h"
#include "core/remote/holder/command_server.h"
#include "core/remote/holder/rack_lock.h"
#include "core/remote/mqtt/bridge.h"
#include "core/remote/videohub/hub_server.h"
#include "core/remote/web/web_server.h"
#include "core/seat/attendant.h"
#include "core/text.h"

#include <QFileInfo>

namespace rackpanel {

HeldRack::HeldRack(std::unique_ptr<RackDocument> document, std::unique_ptr<RackLock> lock,
                   const Handler &handler)
    : m_lock(std::move(lock)),
      m_commands(std::make_unique<CommandServer>(
          [this, handler](const Call &call, Console &console) { handler(call, m_rack, console); },
          [this] {
              m_rack.activity().add({.text = Text::tr("A window has attached")});
              serve();
              return attend();
          })),
      m_rack(std::move(document))
{
}

HeldRack::~HeldRack()
{
    // While the schedule can still record how its sequences ended.
    m_rack.setClosing(true);
    m_commands->dismissSeats();
}

std::unique_ptr<Channel> HeldRack::attend()
{
    return std::make_unique<Attendant>(m_rack, m_services);
}

void HeldRack::start(Duty duty)
{
    m_rack.goLive();
    listen();
    m_scheduler = std::make_unique<Scheduler>(m_rack);
    // Without these two, nobody can reach a holder that has the ports.
    m_ownFiles =
        std::make_unique<FileWatch>(QStringList{m_lock->filePath(), m_lock->socketPath()}, nullptr);
    QObject::connect(m_ownFiles.get(), &FileWatch::changed, [this] {
        if (m_lock->mend() && !QFileInfo::exists(m_lock->socketPath()))
            listen();
    });
    if (duty == Duty::Serve)
        serve();
}

void HeldRack::serve()
{
    if (m_hub)
        return;
    enableButtonActions(m_rack);
    m_hub = std::make_unique<HubServer>(m_rack);
    QObject::connect(m_hub.get(), &HubServer::changed, &m_services, [this, hub = m_hub.get()] {
        m_services.post({ServiceState::Kind::Videohub,
                         hub->isListening() ? std::optional<int>(hub->port()) : std::nullopt,
                         hub->trouble(), hub->clients()});
    });
    m_hub->start();
    m_web = std::make_unique<WebServer>(m_rack, m_services);
    m_bridge = std::make_unique<mqtt::Bridge>(m_rack, m_services);
    // The scheduler speaks for its own entries.
    RackConfig unscheduled = m_rack.config();
    unscheduled.schedule.clear();
    for (const QString &trouble : missingPresets(unscheduled, m_rack.presets()))
        m_rack.activity().add({.kind = Activity::Kind::Failure, .text = trouble});
}

void HeldRack::listen()
{
    if (const Result<> listening = m_commands->listen(m_lock->socketPath()); !listening)
        m_rack.activity().add({.kind = Activity::Kind::Failure, .text = listening.error().text});
}

} // namespace rackpanel
