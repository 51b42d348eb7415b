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
class RelayMemory;
class Scheduler;
class Service;

/// A rack plus the servers through which other processes reach it. Every holder has one.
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
    HeldRack(std::unique_ptr<RoomDocument> document, std::unique_ptr<RackLock> lock,
             const Handler &handler);
    ~HeldRack();
    Q_DISABLE_COPY_MOVE(HeldRack)

    /// Anything that fails to start is logged, and the rest still runs. The duty later rises to
    /// Watch when a sequence starts, and to Serve when a window attaches.
    void start(Duty duty);
    /// For a rackctl whose own command is done. Once no other call, sequence, scheduled run or save
    /// is under way, it stops accepting calls and runs `leave`. It waits for no endless sequence.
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

    // Declared before m_rack, so the lock outlives the ports and final reports reach the callers.
    std::unique_ptr<RackLock> m_lock;
    std::unique_ptr<CommandServer> m_commands;
    Rack m_rack;
    Dispatcher m_dispatcher{m_rack};
    Services m_services;
    std::unique_ptr<RelayMemory> m_relayMemory;
    /// Null until the duty is Watch.
    std::unique_ptr<Scheduler> m_scheduler;
    /// Empty until the duty is Serve.
    std::vector<std::unique_ptr<Service>> m_running;
    std::unique_ptr<FileWatch> m_ownFiles;
    QTimer m_leaving;
    /// During leaveWhenFree(): the time since it last started or stopped accepting calls.
    QElapsedTimer m_sinceSwitchover;
};

} // namespace rackpanel
