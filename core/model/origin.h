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
        Automation, ///< the schedule, a card's button, an interlock or a limit
    };

    Kind kind = Kind::Window;
    Requester by;
    /// A Videohub client's address. That client's own locks do not bind it.
    QString address;
    /// When it was asked for, by the rack's clock. Left out, it is the time of arrival.
    std::optional<Duration> askedAt;
    /// When the rack first had it. Of two requests for the same thing, the later one prevails.
    std::optional<Duration> queuedAt;
    /// The sender's connection was slow, so it may have been asked for long before `askedAt`.
    bool mayBeOld = false;

    /// The sender's result must be about its very own changes. So a later route never replaces one
    /// that is waiting, and a change that a later one cancels counts as failed.
    bool needsOwnResult() const { return kind == Kind::CommandLine || kind == Kind::Http; }
    /// The sender can pile requests up without seeing that they wait.
    bool isNetwork() const
    {
        return kind == Kind::Http || kind == Kind::Mqtt || kind == Kind::Videohub;
    }
    /// The other network senders have a connection each, and that limits them.
    bool isRateLimited() const { return kind == Kind::Mqtt; }
    /// Nobody waits for the result, so a failure raises an alert.
    bool isUnattended() const { return kind == Kind::Automation; }
};

} // namespace rackpanel
