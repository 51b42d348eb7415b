#pragma once

#include "core/base/result.h"
#include "core/link/outcome.h"
#include "core/model/origin.h"
#include "core/protocol/k8090_codec.h"
#include "core/protocol/switcher_codec.h"

#include <QList>

#include <variant>

namespace rackpanel {

struct DeviceConfig;
struct RackConfig;

struct Route
{
    int input = 0; ///< or offInput
    bool operator==(const Route &) const = default;
};

struct SwitchRelay
{
    bool on = false;
    bool operator==(const SwitchRelay &) const = default;
};

struct ToggleRelay
{
    bool operator==(const ToggleRelay &) const = default;
};

struct StartTimer
{
    std::optional<std::chrono::milliseconds> time; ///< nothing for the stored delay
    /// It puts a limit that has just been set on a relay that is on, and switches nothing on.
    bool isNewLimit = false;
    bool operator==(const StartTimer &) const = default;
};

struct StoreDelay
{
    std::chrono::seconds delay{};
    bool operator==(const StoreDelay &) const = default;
};

struct StoreButtonMode
{
    ButtonMode mode = ButtonMode::Toggle;
    bool operator==(const StoreButtonMode &) const = default;
};

struct FactoryReset
{
    bool operator==(const FactoryReset &) const = default;
};

using Action = std::variant<Route, SwitchRelay, ToggleRelay, StartTimer, StoreDelay,
                            StoreButtonMode, FactoryReset>;

/// For std::visit().
template <typename... Cases>
struct Overloaded : Cases...
{
    using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

/// An output or a relay: its device's id, and its number.
using ChannelId = std::pair<QString, int>;

/// One thing to do to one output, relay or button.
struct Change
{
    QString device;
    int number = 0; ///< not used by FactoryReset
    Action action;

    template <typename T>
    const T *as() const
    {
        return std::get_if<T>(&action);
    }
    ChannelId channelId() const { return {device, number}; }
    /// Whether it writes a card's EEPROM and moves nothing.
    bool isSetting() const { return as<StoreDelay>() || as<StoreButtonMode>(); }
    bool isRelayOff() const { return action == Action(SwitchRelay{false}); }
    /// A relay going off, or an output being routed to Off.
    bool switchesOff() const { return isRelayOff() || action == Action(Route{offInput}); }
    bool mayPowerOn() const
    {
        const auto *timer = as<StartTimer>();
        return action == Action(SwitchRelay{true}) || as<ToggleRelay>()
               || (timer && !timer->isNewLimit);
    }
    bool operator==(const Change &) const = default;
};

QList<Change> changesFor(const QString &device, ChannelSet numbers, const Action &action);

/// Each device once, in the order of first mention.
QStringList devicesOf(const QList<Change> &changes);

/// The changes, and after them the same route on each follower of a switcher that they route.
/// What they say of a follower's output themselves stands.
QList<Change> withFollowers(QList<Change> changes, const RackConfig &rack);

/// Whether the change fits the device's model.
Result<> checkChange(const Change &change, const DeviceConfig &device);

/// Why two of the changes cannot both be wanted, if that is so.
Result<> checkInterlocks(const QList<Change> &changes, const RackConfig &rack);
/// Why "all" passes this change over; empty if it does not.
QString skipReason(const Change &change, const DeviceConfig &card);

/// Times as people type them: a delay in the whole seconds that a card can store, and a timer's,
/// which may be a pulse.
Result<std::chrono::seconds> readDelay(const QString &text);
Result<std::chrono::milliseconds> readTimerTime(const QString &text);

/// "output 1 (Projector)", "delay of relay 3"
QString subjectText(const Change &change, const DeviceConfig &device);
/// "input 2 (Camera)", "on for 30s"
QString valueText(const Action &action, const DeviceConfig &device);
/// "Main hall, output 1 (Projector): input 2 (Camera)"
QString toText(const Change &change, const RackConfig &rack);

/// A preset's steps, checked, with those of the sequences that it recalls in their places.
struct Sequence
{
    struct Step
    {
        /// None for a wait.
        QList<Change> changes;
        std::chrono::milliseconds wait{};
        /// "wait 5s", "recall Lecture"
        QString text;
        /// The step to go on with if this one fails. With none, that ends the sequence.
        std::optional<int> fallback;
        /// So many of the last changes are for followers, which the step does not name itself.
        int followed = 0;

        QList<Change> named() const { return changes.mid(0, changes.size() - followed); }
    };

    static constexpr std::chrono::seconds shortestRound{1};

    QString name;
    QList<Step> steps;
    bool repeats = false;

    /// Those of that step and all after it.
    QList<Change> changesFrom(qsizetype step) const;
};

/// What someone wants done, as one step.
struct Request
{
    enum class Kind {
        Direct, ///< names what it changes, so a lock on any of that refuses all of it
        Bulk,   ///< a preset, a take or an undo: does what is not locked
        All,    ///< likewise, and switches on no member of an interlock
    };

    QList<Change> changes;
    Kind kind = Kind::Direct;
    Origin origin;
    /// See Requester::via.
    QString via;
    /// Names a step of several changes, such as a recall.
    QString title;
    /// Steps to take in turn, in place of `changes`.
    std::optional<Sequence> sequence;
    /// The operation of the sequence that this is a step of, or 0.
    quint64 stepOf = 0;
    /// It names each level that it means, so no follower is added.
    bool alone = false;

    Requester by() const;
    /// Whether a later route may take the place of one of its own that is still unsent.
    bool isReplaceable() const { return stepOf == 0 && !origin.needsOwnResult(); }
    /// Nobody is there to try it again.
    bool isAutomatic() const { return origin.isUnattended() || stepOf != 0; }
    /// Whether it switches something off, and no relay on. It may also route.
    bool switchesOff() const;
    /// A sequence's are those of all its steps.
    QList<Change> allChanges() const { return sequence ? sequence->changesFrom(0) : changes; }
};

/// Orders requests from earlier to later. A step is as old as its sequence.
using Precedence = std::pair<Duration, quint64>;
inline Precedence precedenceOf(const Request &request, quint64 operation)
{
    return {request.origin.queuedAt.value_or(Duration::max()),
            request.stepOf != 0 ? request.stepOf : operation};
}

/// How each change of a request ended.
struct Report
{
    struct Item
    {
        Change change;
        Outcome outcome;
    };

    quint64 operation = 0;
    Request request;
    QList<Item> items;
    /// Why a sequence did not start or reach its end, and where.
    QString cutShort;
    /// That was at someone's wish, and left nothing on that they would not expect.
    bool wasStopped = false;

    bool isComplete() const;
    /// Whether the request itself was wrong, so that nothing was changed.
    bool isInvalid() const { return !request.sequence && count(Outcome::Kind::Invalid) > 0; }
    qsizetype count(Outcome::Kind kind) const;
    /// What a device or link let down. Locked and superseded changes are not among them.
    QList<Change> failed() const;
    /// One line for each failure, skip and caution. Changes that share a cause share a line.
    QStringList remarks(const RackConfig &rack) const;
};

} // namespace rackpanel
