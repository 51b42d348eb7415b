#pragma once

#include "core/base/clock.h"
#include "core/config/rack_config.h"
#include "core/device/reading.h"
#include "core/model/change.h"
#include "core/platform/system_clock.h"
#include "core/protocol/k8090_codec.h"

#include <QHash>

namespace rackpanel {

/// What only a K8090 has. Whatever is not known is absent.
struct CardState
{
    ChannelSet runningTimers;
    ChannelSet buttonsDown;
    ChannelSet lostRelays;
    /// By the rack's clock.
    QMap<int, Duration> timerEnds;
    /// What each running timer was started with, or else its stored delay.
    QMap<int, std::chrono::milliseconds> timerLengths;
    QMap<int, std::chrono::seconds> delays;
    QMap<int, ButtonMode> buttonModes;
    std::optional<bool> jumperSet;
    std::optional<QString> firmware;
    /// See CardMemory.
    QList<Change> restoringChanges;
    QString swappedWith;

    bool operator==(const CardState &) const = default;
};

/// The actual state of a simulated device, regardless of what the rack knows.
struct FrontState
{
    bool plugged = true;
    /// The input of each output.
    QList<int> routes;
    ChannelSet relaysOn;
    bool jumperSet = false;

    bool operator==(const FrontState &) const = default;
};

struct DeviceState
{
    QString id;
    /// Its port, model and machine. When these change, the id stands for other hardware.
    QString unit;
    /// The name of its line, as in Traffic.
    QString link;
    Presence presence = Presence::Connecting;
    /// See Device::isRead().
    bool isRead = false;
    /// Its line has stopped sending, and waits for a reconnect.
    bool isHalted = false;
    /// What is wrong and what to do about it; empty when all is well.
    QString trouble;
    QList<Reading> readings;
    /// The operator's locks that bind now. One that is being saved is not in the rack file yet.
    ChannelSet locked;
    /// By output, the address of the Videohub client that has locked it.
    QMap<int, QString> clientLocks;
    std::optional<int> machineType;
    /// By input, whether it has a signal. Only what the switcher has reported.
    QMap<int, bool> inputSignals;
    CardState card;
    /// Only for a simulated device.
    std::optional<FrontState> front;

    bool isOnline() const { return presence == Presence::Online; }
    Reading reading(int number) const { return readings.value(number - 1); }
    bool operator==(const DeviceState &) const = default;
};

/// A network service of the holder's.
struct ServiceState
{
    enum class Kind { Videohub, Web, Mqtt };

    Kind kind = Kind::Videohub;
    /// The port in use, while it is listening or connected.
    std::optional<int> port;
    /// Why it is not running although it should.
    QString trouble;
    /// The clients' addresses. For the web server, each is followed by a space and its key's name.
    QStringList clients;
};

/// Why a lock forbids a change; empty if there is no lock.
QString lockReasonText(bool lockedByOperator, const QString &lockOwner);

/// A rack at one moment.
struct RackState
{
    RackConfig config;
    QHash<QString, DeviceState> devices;
    const Clock *clock = &systemClock();

    /// `id` as the rack file spells it. For an unknown one, nothing is known and `unit` is empty.
    const DeviceState &device(const QString &id) const;
    /// Counted down from the card's last report.
    std::optional<std::chrono::seconds> remaining(const QString &id, int relay) const;
    /// Why the output or relay may not be changed; empty if it may.
    QString lockReason(const QString &id, int number) const;
    /// One line for each of these devices whose routes or relays are not all known.
    QStringList unknownStateReasons(const QStringList &ids) const;
};

} // namespace rackpanel
