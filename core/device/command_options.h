#pragma once

#include "core/base/clock.h"
#include "core/device/requester.h"
#include "core/link/outcome.h"
#include "core/protocol/channel_set.h"

#include <QMap>

#include <optional>

namespace rackpanel {

/// What a command is about to do, put to whoever ordered it.
struct SendCheck
{
    /// The outputs or relays that it would set. Empty for a card's settings.
    ChannelSet channels;
    /// The frame is written next. Otherwise the command has not started, and is looked at again.
    bool atWire = false;
    /// A frame for the same thing has gone out already, and may have acted.
    bool isRepeat = false;
};

struct SendDecision
{
    /// The command goes on without these.
    ChannelSet withheld;
    /// Nothing is left of the command, and it ends so.
    std::optional<Outcome> end;
};

/// What goes with every command.
struct CommandOptions
{
    Done done;
    /// Who asked, and as part of what; both come back in the Movements that it causes.
    Requester by;
    quint64 operation = 0;
    /// It goes before the other commands. Their `check` must allow for that.
    bool overtakes = false;
    /// A card is asked for its state right before, even if that is known.
    bool readsFirst = false;
    /// A device that is offline is asked once whether it is back, and not simply refused.
    bool asksIfOffline = false;
    /// The longest that each relay may be on, counted from when it went on. Timers keep to it.
    QMap<int, std::chrono::milliseconds> limits;
    /// A pulse's relays are on, and only its end is still to come.
    std::function<void()> pulseBegan;
    /// The command does not start before then. Device::reconsider() has it asked anew.
    std::function<Duration()> notBefore;
    /// Decides, for every frame that can act, whether it may still be written.
    std::function<SendDecision(const SendCheck &)> check;
};

} // namespace rackpanel
