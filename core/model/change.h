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
    std::optional<std::chrono::milliseconds> time; ///< empty for the stored delay
    /// Applies a newly set limit to a relay that is already on. Switches nothing on.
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

using ChangeTest = std::function<bool(const Change &)>;

QList<Change> changesFor(const QString &device, ChannelSet numbers, const Action &action);

QList<ChannelId> channelsOf(const QString &device, ChannelSet numbers);

/// Each device once, in the order of first mention.
QStringList devicesOf(const QList<Change> &changes);

/// Appends a copy of each leader's route for each of its followers, unless `changes` already routes
/// that output of the follower.
QList<Change> withFollowers(QList<Change> changes, const RackConfig &rack);

Result<> checkChange(const Change &change, const DeviceConfig &device);

/// Fails if the changes would switch on two relays of one interlock.
Result<> checkInterlocks(const QList<Change> &changes, const RackConfig &rack);
/// Why a command for "all" skips this change; empty if it does not.
QString skipReason(const Change &change, const DeviceConfig &card);

/// Times as people type them: a delay in the whole seconds that a card can store, and a timer's,
/// which may be a pulse.
Result<std::chrono::seconds> readDelay(const QString &text);
Result<std::chrono::milliseconds> readTimerTime(const QString &text);

/// "Amplifier, Projector and Power relay 3". Beyond `most` names, it only counts the rest.
QString namesText(QList<ChannelId> channels, const RackConfig &rack, qsizetype most = 8);
/// For relays that went off unseen. A card that has lost power has no relay on.
QString lossText(const QString &card, ChannelSet lost, bool isAnyOn, const RackConfig &rack);
/// "output 1 (Projector)", "delay of relay 3"
QString subjectText(const Change &change, const DeviceConfig &device);
/// "input 2 (Camera)", "on for 30s"
QString valueText(const Action &action, const DeviceConfig &device);
/// "Main hall, output 1 (Projector): input 2 (Camera)"
QString toText(const Change &change, const RackConfig &rack);

/// A preset's steps, validated, with nested sequences expanded.
struct Sequence
{
    struct Step
    {
        /// Empty for a wait.
        QList<Change> changes;
        std::chrono::milliseconds wait{};
        /// "wait 5s", "recall Lecture"
        QString text;
        /// The step to continue with if this one fails. If empty, a failure ends the sequence.
        std::optional<int> fallback;
        /// How many of the changes, at the end of the list, were added for followers.
        int followed = 0;
        /// The id of a device. The step ends when that answers, and fails after `within`.
        QString awaited;
        std::chrono::milliseconds within{};

        QList<Change> named() const { return changes.mid(0, changes.size() - followed); }
        void leaveOut(const ChangeTest &isLeftOut);
    };

    static constexpr std::chrono::seconds shortestRound{1};

    QString name;
    QList<Step> steps;
    bool repeats = false;
    /// That of its preset when it was recalled.
    QString group;

    /// The changes of `step` and of all later steps.
    QList<Change> changesFrom(qsizetype step) const;
};

/// What someone wants done, as one step.
struct Request
{
    enum class Kind {
        Direct, ///< names its changes, so a lock on any of them refuses all of them
        Bulk,   ///< a preset, a take or an undo: skips what is locked
        All,    ///< like Bulk, and also switches on no member of an interlock
    };

    QList<Change> changes;
    Kind kind = Kind::Direct;
    Origin origin;
    /// See Requester::via.
    QString via;
    /// The name of a request with several changes, such as a recall, for the log and for undo.
    QString title;
    /// Steps to take in turn, in place of `changes`.
    std::optional<Sequence> sequence;
    /// The operation of the sequence that this is a step of, or 0.
    quint64 stepOf = 0;
    /// Adds no routes for followers, because `changes` already names every level that is meant.
    bool skipsFollowers = false;
    /// Its sender will put things back, so it is no undo step, and no setting of it is remembered.
    bool isTrial = false;

    Requester by() const;
    bool repeats() const { return sequence && sequence->repeats; }
    /// Whether a later route may replace an unsent route of this request.
    bool isReplaceable() const { return stepOf == 0 && !origin.needsOwnResult(); }
    /// Whether nobody is there to try again after a failure.
    bool isAutomatic() const { return origin.isUnattended() || stepOf != 0; }
    /// Whether it switches something off, and no relay on. It may also route.
    bool switchesOff() const;
    /// For a sequence, the changes of all its steps.
    QList<Change> allChanges() const { return sequence ? sequence->changesFrom(0) : changes; }
    /// A sequence keeps its steps and waits.
    void leaveOut(const ChangeTest &isLeftOut);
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
    /// Someone ended the sequence on purpose, and it left no relay on unexpectedly.
    bool wasStopped = false;
    /// What went wrong in a sequence, without the details.
    QString cause;

    bool isComplete() const;
    /// Whether the request itself was wrong, so that nothing was changed.
    bool isInvalid() const { return !request.sequence && count(Outcome::Kind::Invalid) > 0; }
    qsizetype count(Outcome::Kind kind) const;
    /// The changes that a device or link failed to make. Excludes locked and superseded ones.
    QList<Change> failed() const;
    /// Why the request has not had its effect, in a sentence or two. Empty if it has, or if someone
    /// has asked for something else in its place.
    QString trouble(const RackConfig &rack) const;
    /// One line for each failure, skip and caution. Changes that share a cause share a line.
    QStringList remarks(const RackConfig &rack) const;
};

} // namespace rackpanel
