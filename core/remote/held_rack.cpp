#include "core/remote/held_rack.h"

#include "core/rack/button_actions.h"
#include "core/remote/command_server.h"
#include "core/remote/hub_server.h"
#include "core/remote/rack_lock.h"

#include <QFileInfo>

namespace rackpanel {

HeldRack::HeldRack(std::unique_ptr<RackDocument> document, std::unique_ptr<RackLock> lock,
                   const Handler &handler)
    : m_lock(std::move(lock)),
      m_commands(std::make_unique<CommandServer>(
          [this, handler](const Call &call, Console &console) { handler(call, m_rack, console); })),
      m_rack(std::move(document)),
      m_hub(std::make_unique<HubServer>(m_rack))
{
}

HeldRack::~HeldRack() = default;

Result<std::unique_ptr<HeldRack>>
HeldRack::open(const QString &path, RackDocument::IfMissing ifMissing, const Handler &handler)
{
    Result<std::unique_ptr<RackLock>> lock = RackLock::acquire(QFileInfo(path).absoluteFilePath());
    if (!lock)
        return lock.error();
    Result<std::unique_ptr<RackDocument>> document = RackDocument::open(path, ifMissing);
    if (!document)
        return document.error();
    return std::make_unique<HeldRack>(std::move(*document), std::move(*lock), handler);
}

void HeldRack::start(Duty duty)
{
    m_rack.goLive();
    QStringList troubles;
    if (const Result<> listening = m_commands->listen(m_lock->socketPath()); !listening)
        troubles << listening.error().text;
    if (duty == Duty::Serve) {
        enableButtonActions(m_rack);
        troubles << missingButtonPresets(m_rack);
        m_hub->start();
    }
    for (const QString &trouble : std::as_const(troubles))
        m_rack.activity().add({.kind = Activity::Kind::Failure, .text = trouble});
}

} // namespace rackpanel
