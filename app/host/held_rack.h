#pragma once

#include "core/commands/dispatcher.h"
#include "core/seat/console.h"
#include "core/seat/server/services.h"

#include <QElapsedTimer>
#include <QTimer>

namespace rackpanel {

class SeatTransport;
class CommandServer;
class FileWatch;
class RackLock;
class Scheduler;
class Service;

/// A rack with its ways in from other processes. Whatever has the ports holds one of these.
class HeldRack
{
public:
    /// Carries out one of rackctl's calls.
    using Handler = std::function<void(const Call &, Dispatcher &, Console &)>;

    enum class Duty {
        TakeCalls, ///< opens only the ports that rackctl's calls need
        Watch,     ///< also polls, and keeps the schedule
        Serve,     ///< also runs button actions and the network services
    };

    /// `lock` must be acquired. The rack is not live yet, so the caller can connect to it first.
    HeldRack(std::unique_ptr<RackDocument> document, std::unique_ptr<RackLock> lock,
             const Handler &handler);
    ~HeldRack();
    Q_DISABLE_COPY_MOVE(HeldRack)

    /// What cannot be started is reported in the activity log; the rest runs. A sequence raises the
    /// duty to Watch, and a window that attaches to Serve.
    void start(Duty duty);
    /// For a holder whose own command is done. Once no other call, sequence, scheduled run or
    /// save is under way, it takes no more calls, and `leave` runs.
    void leaveWhenFree(const std::function<void()> &leave);
    bool isServingCall() const;

    Rack &rack() { return m_rack; }
    Dispatcher &dispatcher() { return m_dispatcher; }
    /// The transport for one seat. It must not outlive this object.
    std::unique_ptr<SeatTransport> createSession();

private:
    void listen();
    void watch();
    void serve();
    bool isSwitching();
    void pauseCallsIfKeptLong();

    // In this order the lock outlives the ports, and the ports' last reports reach the callers.
    std::unique_ptr<RackLock> m_lock;
    std::unique_ptr<CommandServer> m_commands;
    Rack m_rack;
    Dispatcher m_dispatcher{m_rack};
    Services m_services;
    /// Null until the duty is Watch.
    std::unique_ptr<Scheduler> m_scheduler;
    /// Empty until the duty is Serve.
    std::vector<std::unique_ptr<Service>> m_running;
    std::unique_ptr<FileWatch> m_ownFiles;
    QTimer m_leaving;
    /// While it waits to leave: when it last began or ceased to take calls.
    QElapsedTimer m_sinceSwitchover;
};

} // namespace rackpanel
