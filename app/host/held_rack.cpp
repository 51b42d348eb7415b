#include "app/host/held_rack.h"

#include "core/automation/button_actions.h"
#include "core/automation/scheduler.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "core/rack/records/relay_memory.h"
#include "core/remote/mqtt/bridge.h"
#include "core/remote/videohub/hub_server.h"
#include "core/remote/web/web_server.h"
#include "core/seat/rack_lock.h"
#include "core/seat/server/command_server.h"
#include "core/seat/server/seat_session.h"
#include "core/storage/file_watch.h"

#include <QCoreApplication>

namespace rackpanel {

HeldRack::HeldRack(std::unique_ptr<RoomDocument> document, std::unique_ptr<RackLock> lock,
                   const Handler &handler)
    : m_lock(std::move(lock)),
      m_commands(std::make_unique<CommandServer>(
          [this, handler](const Call &call, Console &console) {
              handler(call, m_dispatcher, console);
          },
          [this] {
              m_rack.activity().add({.text = Text::tr("A window has attached")});
              serve();
              return createSession();
          })),
      m_rack(std::move(document))
{
    adoptLateEntries(m_rack, m_dispatcher.schedule());
    QObject::connect(&m_rack.sequencer(), &Sequencer::began, &m_services, [this] { watch(); });
}

HeldRack::~HeldRack()
{
    // End the sequences now, while the scheduler can still record how they ended.
    m_rack.setClosing(true);
    m_commands->dismissSeats();
    if (m_rack.isLive())
        m_rack.activity().add({.text = Text::tr("Rackpanel has stopped watching the rack")});
}

std::unique_ptr<SeatTransport> HeldRack::createSession()
{
    return createSeatSession(m_dispatcher, m_services);
}

void HeldRack::start(Duty duty)
{
    m_rack.document().writer().takeOver();
    if (!m_rack.document().path().isEmpty())
        m_relayMemory = std::make_unique<RelayMemory>(m_rack);
    listen();
    if (duty == Duty::Watch)
        watch();
    else if (duty == Duty::Serve)
        serve();
}

bool HeldRack::isServingCall() const
{
    return m_commands->isServingCall();
}

bool HeldRack::isSwitching()
{
    return m_rack.isBusy() || m_rack.sequencer().hasWorkToFinish();
}

void HeldRack::leaveWhenFree(const std::function<void()> &leave)
{
    const auto check = [this, leave] {
        if (isSwitching() || isServingCall() || m_commands->expectsCall()
            || (m_scheduler && m_scheduler->isBusy()) || m_rack.document().disk().isWriting()
            || m_rack.document().writer().isBusy()) {
            pauseCallsIfKeptLong();
            return;
        }
        m_leaving.stop();
        m_commands->stopListening();
        leave();
    };
    m_sinceSwitchover.start();
    m_leaving.setTimerType(Qt::PreciseTimer);
    m_leaving.callOnTimeout(check);
    m_leaving.start(5ms);
    check();
}

void HeldRack::pauseCallsIfKeptLong()
{
    // Overlapping calls could keep this process from ever exiting, so stop accepting new ones.
    // Resume soon if something is switching, since a new call may be meant to switch it off.
    const std::chrono::milliseconds elapsed(m_sinceSwitchover.elapsed());
    const bool isOnlyCalls = isServingCall() && m_rack.sequencer().running().isEmpty()
                             && !m_rack.document().disk().isWriting();
    if (m_commands->isListening() && elapsed > 2s && isOnlyCalls) {
        m_commands->stopListening();
        m_sinceSwitchover.start();
    } else if (!m_commands->isListening() && elapsed > 250ms && (isSwitching() || !isOnlyCalls)) {
        listen();
        m_sinceSwitchover.start();
    }
}

void HeldRack::watch()
{
    if (m_rack.isLive())
        return;
    m_lock->setHoldKind(RackLock::HoldKind::Lasting);
    m_rack.activity().add(
        {.text = Text::tr("Rackpanel %1 has started watching the rack, as process %2")
                     .arg(versionText(), num(QCoreApplication::applicationPid()))});
    m_rack.goLive();
    m_scheduler = std::make_unique<Scheduler>(m_rack, m_dispatcher.schedule());
    // If the lock or the socket beside it is deleted, nobody can reach this holder.
    m_ownFiles = std::make_unique<FileWatch>(QStringList{m_lock->filePath()}, nullptr);
    QObject::connect(m_ownFiles.get(), &FileWatch::changed, [this] {
        const bool hasStopped = m_sinceSwitchover.isValid() && !m_commands->isListening();
        if (m_lock->recreateFile() && !hasStopped && !m_lock->hasSocket())
            listen();
    });
}

void HeldRack::serve()
{
    if (!m_running.empty())
        return;
    watch();
    enableButtonActions(m_rack);
    m_running.push_back(std::make_unique<HubServer>(m_dispatcher));
    m_running.push_back(std::make_unique<WebServer>(m_dispatcher));
    m_running.push_back(std::make_unique<mqtt::Bridge>(m_dispatcher));
    for (const std::unique_ptr<Service> &service : m_running) {
        QObject::connect(service.get(), &Service::changed, &m_services, &Services::post);
        service->start();
    }
    m_services.tryBroker = std::bind_front(mqtt::tryBroker, m_rack.document().path());
}

void HeldRack::listen()
{
    if (const Result<> listening = m_commands->listen(m_lock->socketName()); !listening)
        m_rack.activity().addFailure(listening.error().text);
}

} // namespace rackpanel
