#include "core/remote/held_rack.h"

#include "core/files/file_watch.h"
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
    const RackPath location = RackPath::of(path);
    Result<std::unique_ptr<RackLock>> lock = RackLock::acquire(location.file);
    if (!lock)
        return lock.error();
    Result<std::unique_ptr<RackDocument>> document = RackDocument::open(location, ifMissing);
    if (!document)
        return document.error();
    return std::make_unique<HeldRack>(std::move(*document), std::move(*lock), handler);
}

void HeldRack::start(Duty duty)
{
    m_rack.goLive();
    listen();
    // Without these two, nobody can reach a holder that has the ports.
    m_ownFiles =
        std::make_unique<FileWatch>(QStringList{m_lock->filePath(), m_lock->socketPath()}, nullptr);
    QObject::connect(m_ownFiles.get(), &FileWatch::changed, [this] {
        if (m_lock->mend() && !QFileInfo::exists(m_lock->socketPath()))
            listen();
    });
    if (duty != Duty::Serve)
        return;
    enableButtonActions(m_rack);
    m_hub->start();
    for (const QString &trouble : missingButtonPresets(m_rack))
        m_rack.activity().add({.kind = Activity::Kind::Failure, .text = trouble});
}

void HeldRack::listen()
{
    if (const Result<> listening = m_commands->listen(m_lock->socketPath()); !listening)
        m_rack.activity().add({.kind = Activity::Kind::Failure, .text = listening.error().text});
}

} // namespace rackpanel
