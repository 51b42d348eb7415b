#pragma once

#include "core/link/outcome.h"
#include "core/protocol/channel_set.h"

#include <optional>

namespace rackpanel {

/// What a command is about to do, put to whoever ordered it.
struct Look
{
    /// The outputs or relays that it would set. Empty for a card's settings.
    ChannelSet channels;
    /// The frame is written next. Otherwise the command has not started, and is looked at again.
    bool atWire = false;
    /// A frame for the same thing has gone out already, and may have acted.
    bool isRepeat = false;
};

struct Verdict
{
    /// The command goes on without these.
    ChannelSet withheld;
    /// Nothing is left of the command, and it ends so.
    std::optional<Outcome> end;
};

/// What goes with every command.
struct Order
{
    Done done;
    /// Who asked, and as part of what; both come back in the Movements that it causes.
    QString by;
    quint64 operation = 0;
    /// It goes before the commands that have not started. Their `look` must allow for that.
    bool overtakes = false;
    /// While this holds, the command does not start. Device::reconsider() has it asked anew.
    std::function<bool()> waits;
    /// Decides, for every frame that can act, whether it may still be written.
    std::function<Verdict(const Look &)> look;
};

} // namespace rackpanel
