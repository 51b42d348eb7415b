#pragma once

#include "core/base/clock.h"
#include "core/device/requester.h"

#include <optional>

namespace rackpanel {

/// Where a request comes from, and when. The rules that depend on the kind of sender are all here.
struct Origin
{
    enum class Kind {
        Window,
        CommandLine,
        Http,
        Mqtt,
        Videohub,
        Schedule,
        Button,
        Automation, ///< an interlock or a limit
    };

    Kind kind = Kind::Window;
    Requester by;
    /// A Videohub client's address. That client's own locks do not apply to it.
    QString address;
    /// When the sender asked, by the rack's clock. Defaults to the time of arrival.
    std::optional<Duration> askedAt;
    /// When the rack received it. Of two requests for the same thing, the later one wins.
    std::optional<Duration> queuedAt;
    /// The sender's connection was slow, so it may have been asked for long before `askedAt`.
    bool mayBeOld = false;

    /// The sender needs the result of exactly its own changes. So a later route never replaces one
    /// that is waiting, and a change that a later one cancels counts as failed.
    bool needsOwnResult() const { return kind == Kind::CommandLine || kind == Kind::Http; }
    /// The sender can pile requests up without seeing that they wait.
    bool isNetwork() const
    {
        return kind == Kind::Http || kind == Kind::Mqtt || kind == Kind::Videohub;
    }
    /// MQTT only. The other network senders are limited by having one connection each.
    bool isRateLimited() const { return kind == Kind::Mqtt; }
    /// The sender says when it asked, so a request that was long on its way can be dropped.
    bool hasTimedTransit() const { return kind == Kind::Http; }
    /// A late run of the schedule leaves alone what such a sender has set.
    bool countsAsByHand() const { return kind != Kind::Schedule; }
    /// Somebody wants it at this moment, so it is no surprise that it ends a sequence.
    bool isPerson() const { return kind != Kind::Schedule && kind != Kind::Automation; }
    /// Nobody waits for the result, so a failure raises an alert.
    bool isUnattended() const { return !isPerson() || kind == Kind::Button; }
};

} // namespace rackpanel
