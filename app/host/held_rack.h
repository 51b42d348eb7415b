#pragma once

#include "core/rack/rack.h"
#include "core/remote/holder/console.h"
#include "core/seat/services.h"

namespace rackpanel {

class Channel;
class CommandServer;
class FileWatch;
class HubServer;
class RackLock;
class Scheduler;
class WebServer;
namespace mqtt {
class Bridge;
}

/// A live rack with its ways in from other processes: what the window and `rackctl serve` hold.
class HeldRack
{
public:
    /// Carries out one of rackctl's calls.
    using Handler = std::function<void(const Call &, Rack &, Console &)>;

    enum class Duty {
        Watch, ///< polls, keeps the schedule and takes rackctl's calls
        Serve, ///< also runs button actions and the network services
    };

    /// `lock` must be acquired. The rack is not live yet, so the caller can connect to it first.
    HeldRack(std::unique_ptr<RackDocument> document, std::unique_ptr<RackLock> lock,
             const Handler &handler);
    ~HeldRack();
    Q_DISABLE_COPY_MOVE(HeldRack)

    /// What cannot be started is reported in the activity log; the rest runs. A window that
    /// attaches raises the duty to Serve.
    void start(Duty duty);

    Rack &rack() { return m_rack; }
    /// The channel for one seat. It must not outlive this object.
    std::unique_ptr<Channel> attend();

private:
    void listen();
    void serve();

    // In this order the lock outlives the ports, and the ports' last reports reach the callers.
    std::unique_ptr<RackLock> m_lock;
    std::unique_ptr<CommandServer> m_commands;
    Rack m_rack;
    Services m_services;
    std::unique_ptr<Scheduler> m_scheduler;
    /// Null until the duty is Serve.
    std::unique_ptr<HubServer> m_hub;
    std::unique_ptr<WebServer> m_web;
    std::unique_ptr<mqtt::Bridge> m_bridge;
    std::unique_ptr<FileWatch> m_ownFiles;
};

} // namespace rackpanel
