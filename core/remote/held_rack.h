#pragma once

#include "core/rack/rack.h"
#include "core/remote/console.h"

namespace rackpanel {

class CommandServer;
class FileWatch;
class HubServer;
class RackLock;

/// A live rack with its ways in from other processes: what the window and `rackctl serve` hold.
class HeldRack
{
public:
    /// Carries out one of rackctl's calls.
    using Handler = std::function<void(const Call &, Rack &, Console &)>;

    enum class Duty {
        Watch, ///< polls and takes rackctl's calls
        Serve, ///< also runs button actions and the Videohub server
    };

    /// `lock` must be acquired. The rack is not live yet, so the caller can connect to it first.
    HeldRack(std::unique_ptr<RackDocument> document, std::unique_ptr<RackLock> lock,
             const Handler &handler);
    ~HeldRack();
    Q_DISABLE_COPY_MOVE(HeldRack)

    /// Takes the lock and reads the file. The error says who holds the rack, if somebody does.
    static Result<std::unique_ptr<HeldRack>>
    open(const QString &path, RackDocument::IfMissing ifMissing, const Handler &handler);

    /// What cannot be started is reported in the activity log; the rest runs.
    void start(Duty duty);

    Rack &rack() { return m_rack; }
    HubServer &hub() { return *m_hub; }

private:
    void listen();

    // In this order the lock outlives the ports, and the ports' last reports reach the callers.
    std::unique_ptr<RackLock> m_lock;
    std::unique_ptr<CommandServer> m_commands;
    Rack m_rack;
    std::unique_ptr<HubServer> m_hub;
    std::unique_ptr<FileWatch> m_ownFiles;
};

} // namespace rackpanel
